#include "interp/core/dict.h"
#include "interp/core/bigint.h"

enum {
    FIRST_CAPACITY = 4,
    /* Below this many entries, removed ones are not worth a rebuild. */
    MIN_SHRUNK = 16
};

static inline uint64_t mix(uint64_t a, uint64_t b)
{
    unsigned __int128 product = (unsigned __int128)a * b;
    return (uint64_t)product ^ (uint64_t)(product >> 64);
}

static inline uint64_t load(const char *from, size_t size)
{
    uint64_t word = 0;
    memcpy(&word, from, size);
    return word;
}

/* Up to eight bytes as a word that no others of that length give. */
static inline uint64_t load_tail(const char *from, size_t size)
{
    if (size >= 4)
        return load(from, 4) | load(from + size - 4, 4) << 32;
    return size ? load(from, 1) | load(from + size / 2, 1) << 8 | load(from + size - 1, 1) << 16
                : 0;
}

static Bytes key_bytes(Value key)
{
    if (key.type == VALUE_STRING)
        return string_bytes(key.as.string);
    return (Bytes){(const char *)key.as.big->words, key.as.big->count * sizeof(mp_limb_t)};
}

size_t dict_key_size(Value key)
{
    return key.type == VALUE_INTEGER ? 0 : key_bytes(key).size;
}

/* Seeded with an address, so that no program can be written whose keys all collide. */
static inline uint32_t hash_of(const Machine *machine, Value key)
{
    const uint64_t odd = 0x9E3779B97F4A7C15U;
    uint64_t seed = (uintptr_t)machine * odd, hash = seed, last = (uint64_t)key.as.integer;
    if (key.type != VALUE_INTEGER) {
        Bytes bytes = key_bytes(key);
        hash = mix(hash ^ bytes.size, odd);
        for (; bytes.size > 8; bytes = bytes_from(bytes, 8))
            hash = mix(hash ^ load(bytes.data, 8), seed ^ odd);
        last = load_tail(bytes.data, bytes.size);
    }
    return (uint32_t)mix(mix(hash ^ last, seed ^ odd), odd);
}

static inline bool has_key(const Entry *entry, Value key)
{
    if (entry->key_type != key.type)
        return false;
    if (entry->key.integer == key.as.integer)
        return true;
    return key.type != VALUE_INTEGER && bytes_equal(key_bytes(entry_key(entry)), key_bytes(key)) &&
           (key.type == VALUE_STRING || entry->key.big->negative == key.as.big->negative);
}

static inline uint32_t *index_of(const Dict *dict)
{
    return (uint32_t *)(dict->entries + dict->capacity);
}

static inline uint32_t mask_of(const Dict *dict)
{
    return 2 * dict->capacity - 1;
}

/* The cell of the index that has the key, or the empty one where it belongs. */
static inline uint32_t *probe(const Dict *dict, Value key, uint32_t hash)
{
    uint32_t *index = index_of(dict), mask = mask_of(dict), cell = hash & mask;
    for (; index[cell]; cell = (cell + 1) & mask) {
        const Entry *entry = &dict->entries[index[cell] - 1];
        if (entry->hash == hash && has_key(entry, key))
            break;
    }
    return &index[cell];
}

static void close_gaps(Dict *dict)
{
    uint32_t count = 0;
    const Entry *entry;
    for (size_t place = 0; (entry = dict_next(dict, &place));)
        dict->entries[count++] = *entry;
    dict->used = count;
}

static void make_index(Dict *dict)
{
    uint32_t *index = index_of(dict), mask = mask_of(dict);
    memset(index, 0, ((size_t)mask + 1) * sizeof *index);
    for (uint32_t place = 0; place < dict->used; place++) {
        uint32_t cell = dict->entries[place].hash & mask;
        while (index[cell])
            cell = (cell + 1) & mask;
        index[cell] = place + 1;
    }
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
        make_index(dict);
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
    uint32_t place = dict->capacity ? *probe(dict, key, hash_of(machine, key)) : 0;
    return place ? &dict->entries[place - 1] : NULL;
}

static uint32_t next_capacity(const Dict *dict)
{
    if (!dict->capacity)
        return FIRST_CAPACITY;
    return dict->object.size > dict->capacity / 4 * 3 ? dict->capacity * 2 : dict->capacity;
}

bool dict_put(Machine *machine, Dict *dict, Value key, Value value)
{
    uint32_t hash = hash_of(machine, key);
    uint32_t *cell = dict->capacity ? probe(dict, key, hash) : NULL;
    if (cell && *cell) {
        Entry *entry = &dict->entries[*cell - 1];
        Value old = entry_value(entry);
        entry->value_type = (uint8_t)value.type;
        entry->value = retain(value).as;
        release(machine, old);
        return true;
    }
    if (!cell || dict->used == dict->capacity) {
        if (!rebuild(machine, dict, next_capacity(dict)))
            return false;
        cell = probe(dict, key, hash);
    }
    dict->entries[dict->used++] =
        (Entry){(uint8_t)key.type, (uint8_t)value.type, hash, retain(key).as, retain(value).as};
    *cell = dict->used;
    dict->object.size++;
    return true;
}

/* Moves later cells back over the gap, so that removing leaves nothing for a search to wade
 * through. */
static void clear_cell(Dict *dict, uint32_t gap)
{
    uint32_t *index = index_of(dict), mask = mask_of(dict);
    for (uint32_t cell = (gap + 1) & mask; index[cell]; cell = (cell + 1) & mask) {
        uint32_t home = dict->entries[index[cell] - 1].hash;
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
    uint32_t *cell = dict->capacity ? probe(dict, key, hash_of(machine, key)) : NULL;
    if (!cell || !*cell)
        return true;
    Entry *entry = &dict->entries[*cell - 1], removed = *entry;
    clear_cell(dict, (uint32_t)(cell - index_of(dict)));
    entry->key_type = VALUE_NULL;
    dict->object.size--;
    release(machine, entry_key(&removed));
    release(machine, entry_value(&removed));
    return true;
}
