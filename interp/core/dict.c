#include "interp/core/dict.h"
#include "interp/core/bigint.h"

#include <endian.h>

enum {
    FIRST_CAPACITY = 4,
    /* Below this many entries, removed ones are not worth a rebuild. */
    MIN_SHRUNK = 16,
    SHORT_KEY = 7
};

#define ODD UINT64_C(0x9E3779B97F4A7C15)

/* A search waits on memory, so it looks at as little as it can. A cell tells most other keys apart
 * without their entry, and an entry tells a short string without the string. */
typedef struct {
    Value key;
    uint64_t digest;
    uint32_t hash;
} Search;

static inline uint64_t mix(uint64_t a, uint64_t b)
{
    unsigned __int128 product = (unsigned __int128)a * b;
    return (uint64_t)product ^ (uint64_t)(product >> 64);
}

static inline uint64_t load(const char *from, size_t size)
{
    uint64_t word = 0;
    memcpy(&word, from, size);
    return le64toh(word);
}

static inline Bytes key_bytes(Value key)
{
    if (key.type == VALUE_STRING)
        return string_bytes(key.as.string);
    return (Bytes){(const char *)key.as.big->words, key.as.big->count * sizeof(mp_limb_t)};
}

size_t dict_key_size(Value key)
{
    return key.type == VALUE_INTEGER ? 0 : key_bytes(key).size;
}

/* An address, so that no program can be written whose keys all collide. */
static inline uint64_t seed_of(const Machine *machine)
{
    return (uintptr_t)machine * ODD;
}

/* The bytes themselves, under a bit that marks their end. */
static inline uint64_t short_digest(Bytes key)
{
    uint64_t end = UINT64_C(1) << 8 * key.size;
    if (key.size >= 4)
        return end | load(key.data, 4) | load(key.data + key.size - 4, 4) << 8 * (key.size - 4);
    if (key.size == 0)
        return end;
    return end | load(key.data, 1) | load(key.data + key.size / 2, 1) << 8 * (key.size / 2) |
           load(key.data + key.size - 1, 1) << 8 * (key.size - 1);
}

/* Its highest bit is one that ends no short digest. */
static uint64_t long_digest(uint64_t seed, Bytes key)
{
    uint64_t hash = mix(seed ^ key.size, ODD), last = load(key.data + key.size - 8, 8);
    for (; key.size > 8; key = bytes_from(key, 8))
        hash = mix(hash ^ load(key.data, 8), seed ^ ODD);
    return mix(hash ^ last, seed ^ ODD) >> 9 | UINT64_C(1) << 55;
}

static inline uint32_t hash_of(const Machine *machine, Value key, uint64_t digest)
{
    uint64_t seed = seed_of(machine);
    uint64_t word = key.type == VALUE_INTEGER ? (uint64_t)key.as.integer : digest;
    return (uint32_t)mix(mix(seed ^ word, seed ^ ODD), ODD);
}

static inline uint32_t hash_of_entry(const Machine *machine, const Entry *entry)
{
    return hash_of(machine, entry_key(entry), entry->digest);
}

__attribute__((always_inline)) static inline Search search_for(const Machine *machine, Value key)
{
    uint64_t digest = 0;
    if (key.type != VALUE_INTEGER) {
        Bytes bytes = key_bytes(key);
        digest =
            bytes.size <= SHORT_KEY ? short_digest(bytes) : long_digest(seed_of(machine), bytes);
    }
    return (Search){key, digest, hash_of(machine, key, digest)};
}

static bool have_same_bytes(Value a, Value b)
{
    return bytes_equal(key_bytes(a), key_bytes(b)) &&
           (a.type == VALUE_STRING || a.as.big->negative == b.as.big->negative);
}

static inline bool has_key(const Entry *entry, Search search)
{
    Value key = search.key;
    if (entry->key_type != key.type || entry->digest != search.digest)
        return false;
    if (key.type == VALUE_INTEGER)
        return entry->key.integer == key.as.integer;
    return (key.type == VALUE_STRING && key.as.object->size <= SHORT_KEY) ||
           have_same_bytes(entry_key(entry), key);
}

static inline uint32_t *index_of(const Dict *dict)
{
    return (uint32_t *)(dict->entries + dict->capacity);
}

static inline uint32_t mask_of(const Dict *dict)
{
    return 2 * dict->capacity - 1;
}

static inline Entry *entry_in(const Dict *dict, uint32_t cell)
{
    return &dict->entries[(cell & mask_of(dict)) - 1];
}

/* The cell of the index that has the key, or the empty one where it belongs. */
__attribute__((always_inline)) static inline uint32_t *probe(const Dict *dict, Search search)
{
    uint32_t *index = index_of(dict), mask = mask_of(dict), at = search.hash & mask;
    while (index[at] &&
           ((index[at] ^ search.hash) > mask || !has_key(entry_in(dict, index[at]), search)))
        at = (at + 1) & mask;
    return &index[at];
}

static void add_cell(Dict *dict, uint32_t hash, uint32_t place)
{
    uint32_t *index = index_of(dict), mask = mask_of(dict), at = hash & mask;
    while (index[at])
        at = (at + 1) & mask;
    index[at] = (hash & ~mask) | (place + 1);
}

static void close_gaps(Dict *dict)
{
    uint32_t count = 0;
    const Entry *entry;
    for (size_t place = 0; (entry = dict_next(dict, &place));)
        dict->entries[count++] = *entry;
    dict->used = count;
}

static void make_index(const Machine *machine, Dict *dict)
{
    memset(index_of(dict), 0, ((size_t)mask_of(dict) + 1) * sizeof(uint32_t));
    for (uint32_t place = 0; place < dict->used; place++)
        add_cell(dict, hash_of_entry(machine, &dict->entries[place]), place);
}

/* Leaves the dict whole if memory runs out. */
static bool rebuild(Machine *machine, Dict *dict, uint32_t capacity)
{
    close_gaps(dict);
    Entry *entries = heap_resize(machine, dict->entries, dict_block_size(dict->capacity),
                                 dict_block_size(capacity));
    if (entries) {
        dict->entries = entries;
        dict->capacity = capacity;
    }
    if (dict->entries)
        make_index(machine, dict);
    return entries;
}

bool dict_new(Machine *machine, Value *result)
{
    Dict *dict = heap_allocate(machine, sizeof *dict);
    if (!dict)
        return false;
    *dict = (Dict){.object.references = 1};
    *result = dict_value(dict);
    return true;
}

Entry *dict_find(const Machine *machine, const Dict *dict, Value key)
{
    uint32_t cell = dict->capacity ? *probe(dict, search_for(machine, key)) : 0;
    return cell ? entry_in(dict, cell) : NULL;
}

static uint32_t next_capacity(const Dict *dict)
{
    if (!dict->capacity)
        return FIRST_CAPACITY;
    return dict->object.size > (size_t)dict->capacity / 4 * 3 ? dict->capacity * 2 : dict->capacity;
}

bool dict_put(Machine *machine, Dict *dict, Value key, Value value)
{
    Search search = search_for(machine, key);
    uint32_t cell = dict->capacity ? *probe(dict, search) : 0;
    if (cell) {
        Entry *entry = entry_in(dict, cell);
        Value old = entry_value(entry);
        entry->value_type = value.type;
        entry->value = retain(value).as;
        release(machine, old);
        return true;
    }
    if (dict->used == dict->capacity && !rebuild(machine, dict, next_capacity(dict)))
        return false;
    add_cell(dict, search.hash, dict->used);
    dict->entries[dict->used++] =
        (Entry){key.type, value.type, search.digest, retain(key).as, retain(value).as};
    dict->object.size++;
    return true;
}

/* Moves later cells back over the gap, so that removing leaves nothing for a search to wade
 * through. */
static void clear_cell(const Machine *machine, Dict *dict, uint32_t gap)
{
    uint32_t *index = index_of(dict), mask = mask_of(dict);
    for (uint32_t cell = (gap + 1) & mask; index[cell]; cell = (cell + 1) & mask) {
        uint32_t home = hash_of_entry(machine, entry_in(dict, index[cell]));
        if (((cell - home) & mask) >= ((cell - gap) & mask)) {
            index[gap] = index[cell];
            gap = cell;
        }
    }
    index[gap] = 0;
}

bool dict_remove(Machine *machine, Dict *dict, Value key)
{
    /* Work on a whole dict is priced by its length, so its room must stay in proportion. */
    if (dict->capacity > MIN_SHRUNK && dict->object.size < dict->capacity / 8 &&
        !rebuild(machine, dict, dict->capacity / 2))
        return false;
    uint32_t *cell = dict->capacity ? probe(dict, search_for(machine, key)) : NULL;
    if (!cell || !*cell)
        return true;
    Entry *entry = entry_in(dict, *cell), removed = *entry;
    clear_cell(machine, dict, (uint32_t)(cell - index_of(dict)));
    entry->key_type = VALUE_NULL;
    dict->object.size--;
    release(machine, entry_key(&removed));
    release(machine, entry_value(&removed));
    return true;
}
