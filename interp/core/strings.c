#include "interp/core/strings.h"
#include "interp/core/budget.h"
#include "interp/core/errors.h"

/* Most strings are short, and for those a call to memcpy is the larger part of the step. */
static inline char *put(char *end, Bytes bytes)
{
    if (bytes.size > 8)
        return mempcpy(end, bytes.data, bytes.size);
    for (size_t i = 0; i < bytes.size; i++) {
        end[i] = bytes.data[i];
        __asm__(""); /* or the compiler makes the loop a call again */
    }
    return end + bytes.size;
}

String *string_new(Machine *machine, size_t size, uint64_t price)
{
    String *string = object_new(machine, size);
    if (string && !charge(machine, price)) {
        object_release(machine, &string->object);
        return NULL;
    }
    return string;
}

bool string_copy_charged(Machine *machine, Bytes bytes, uint64_t price, Value *result)
{
    String *string = string_new(machine, bytes.size, price);
    if (!string)
        return false;
    put(string->bytes, bytes);
    *result = string_value(string);
    return true;
}

bool string_copy(Machine *machine, Bytes bytes, Value *result)
{
    return string_copy_charged(machine, bytes, 0, result);
}

static uint64_t price_of_joining(size_t front, size_t back)
{
    return front <= FREE_BYTES && back <= FREE_BYTES ? 0 : price_of_copying(front + back);
}

bool string_join(Machine *machine, Bytes front, Bytes back, Value *result)
{
    String *string =
        string_new(machine, front.size + back.size, price_of_joining(front.size, back.size));
    if (!string)
        return false;
    put(put(string->bytes, front), back);
    *result = string_value(string);
    return true;
}

bool string_append(Machine *machine, String **front, Bytes back)
{
    String *string = *front;
    size_t size = string->object.size;
    size_t old_block = sizeof *string + size, new_block = old_block + back.size;
    bool same_block = heap_cost(old_block) == heap_cost(new_block);
    /* A small string that must move is moved faster through the spare lists than by realloc. */
    if (string->object.references > 1 || (!same_block && size < FREE_BYTES)) {
        Value joined;
        if (!string_join(machine, string_bytes(string), back, &joined))
            return false;
        object_release(machine, &string->object);
        *front = joined.as.string;
        return true;
    }

    if (!same_block && !heap_allow_scratch(machine, back.size))
        return false;
    if (!charge(machine, price_of_joining(size, back.size)))
        return false;
    if (!same_block && !(string = heap_resize(machine, string, old_block, new_block)))
        return false;
    put(string->bytes + size, back);
    string->object.size += back.size;
    *front = string;
    return true;
}

static size_t room_to_grow(const Machine *machine, size_t size)
{
    return size + heap_affordable(machine, size / 4);
}

/* Makes *text one with room for `size` bytes, that starts with the string and ends there. */
static bool find_room(Machine *machine, String *string, size_t size, SharedText **text)
{
    enum {
        HEADER = sizeof(SharedText)
    };
    View *view = string->object.tag ? (View *)string : NULL;
    bool is_open = view && view->text->used == string->object.size;
    size_t block = is_open ? sizeof(Object) + view->text->object.size : 0;
    if (is_open && HEADER + size <= block) {
        *text = view->text;
    } else if (is_open && view->text->object.references == 1) {
        size_t grown = HEADER + room_to_grow(machine, size);
        if (!charge(machine, price_of_copying(size)) ||
            !(*text = heap_resize(machine, view->text, block, grown)))
            return false;
        (*text)->object.size = grown - sizeof(Object);
        view->text = *text;
    } else {
        size_t wanted = HEADER - sizeof(Object) + room_to_grow(machine, size);
        *text = (SharedText *)string_new(machine, wanted, price_of_copying(size));
        if (*text)
            put((*text)->bytes, string_bytes(string));
        return *text;
    }
    (*text)->object.references++;
    return true;
}

bool string_extend(Machine *machine, String *front, const String *back, Value *result)
{
    size_t start = front->object.size, size = start + back->object.size;
    View *view = heap_allocate(machine, sizeof *view);
    if (!view)
        return false;
    if (!charge(machine, price_of_copying(back->object.size)) ||
        !find_room(machine, front, size, &view->text)) {
        heap_free(machine, view, sizeof *view);
        return false;
    }
    put(view->text->bytes + start, string_bytes(back));
    view->text->used = size;
    view->object = (Object){.references = 1, .tag = 1, .size = size};
    *result = string_value((String *)view);
    return true;
}

bool string_repeat(Machine *machine, Bytes text, uint64_t count, Value *result)
{
    size_t size;
    if (__builtin_mul_overflow(text.size, count, &size))
        return stop_at_limit(machine, STATUS_MEMORY_LIMIT);
    String *string = string_new(machine, size, price_of_copying(size));
    if (!string)
        return false;
    if (size > 0)
        put(string->bytes, text);
    for (size_t done = text.size; done < size; done *= 2)
        put(string->bytes + done, (Bytes){string->bytes, done < size - done ? done : size - done});
    *result = string_value(string);
    return true;
}

bool string_compare(Machine *machine, Bytes a, Bytes b, int *order)
{
    if (!charge(machine, price_of_copying(a.size < b.size ? a.size : b.size)))
        return false;
    *order = bytes_compare(a, b);
    return true;
}
