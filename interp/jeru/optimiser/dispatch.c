/* The loop that runs fast code. */
#include "interp/jeru/optimiser/handler_work.h"

#define DISPATCH()                                \
    do {                                          \
        probe_instruction(machine, next->opcode); \
        goto * next->handler;                     \
    } while (0)
#define NEXT()      \
    do {            \
        next++;     \
        DISPATCH(); \
    } while (0)
#define GIVE_UP_IF(condition)      \
    do {                           \
        if (unlikely(condition)) { \
            next = next->target;   \
            DISPATCH();            \
        }                          \
    } while (0)
#define TAKE_BRANCH()                                   \
    do {                                                \
        if (unlikely((spare_fuel -= next->charge) < 0)) \
            goto refuel;                                \
        next = next->target;                            \
        DISPATCH();                                     \
    } while (0)

/* The moments at which the state in locals is written back and read again. */
#define SAVE_STACKS()                                             \
    (machine->stack.size = (size_t)(top - machine->stack.values), \
     jeru->frames.size = (size_t)(frame - jeru->frames.items))
#define LOAD_STACK()                                    \
    (top = machine->stack.values + machine->stack.size, \
     highest_top = machine->stack.values + machine->stack.capacity - MAX_SLOTS)
#define SAVE_FUEL() (machine->fuel = spare_fuel + MAX_UNPAID)
#define LOAD_FUEL() (spare_fuel = machine->fuel - MAX_UNPAID)
/* After a call. Without it the compiler would keep the last results in memory all the time. */
#define FORGET_RESULTS() (last_integer = 0, last_float = 0)

#define INTEGER_OPERATION(name, overflows, left, right) \
    name : {                                            \
        int64_t result;                                 \
        GIVE_UP_IF(overflows(left, right, &result));    \
        RESULT.integer = last_integer = result;         \
        NEXT();                                         \
    }
#define SAFE_OPERATION(name, expression)          \
    name:                                         \
    RESULT.integer = last_integer = (expression); \
    NEXT();
#define FLOAT_OPERATION(name, expression)    \
    name:                                    \
    RESULT.real = last_float = (expression); \
    NEXT();
#define TEST(name, condition)                        \
    name:                                            \
    RESULT.integer = (condition);                    \
    NEXT();                                          \
    IF_##name : if (condition) TAKE_BRANCH();        \
    NEXT();                                          \
    UNLESS_##name : if (!(condition)) TAKE_BRANCH(); \
    NEXT();
#define FIND_ENTRY(entry)                                      \
    const Entry *entry = usual_entry(next);                    \
    if (!(entry)) {                                            \
        GIVE_UP_IF(has_dear_key(next));                        \
        (entry) = dict_find(machine, LEFT.dict, key_of(next)); \
        FORGET_RESULTS();                                      \
    }

const Shadow *fast_dispatch(Machine *machine, Jeru *jeru, const Fast *next)
{
#define HANDLER(name) &&name, /* NOLINT(bugprone-macro-parentheses): a label takes none */
    static const void *const handlers[] = {EACH_FAST_OPCODE(HANDLER)};
    Optimiser *optimiser = jeru->optimiser;
    if (!next) {
        optimiser->handlers = handlers;
        return NULL;
    }
    Position *frame = jeru->frames.items + jeru->frames.size;
    const Position *highest_frame = jeru->frames.items + jeru->frames.capacity - MAX_FRAMES;
    Value *top, *highest_top;
    int64_t spare_fuel, last_integer;
    double last_float;
    LOAD_STACK();
    LOAD_FUEL();
    FORGET_RESULTS();
    DISPATCH();

    INTEGER_OPERATION(ADD, __builtin_add_overflow, LEFT.integer, RIGHT.integer)
    INTEGER_OPERATION(ADD_LEFT, __builtin_add_overflow, last_integer, RIGHT.integer)
    INTEGER_OPERATION(SUBTRACT, __builtin_sub_overflow, LEFT.integer, RIGHT.integer)
    INTEGER_OPERATION(SUBTRACT_LEFT, __builtin_sub_overflow, last_integer, RIGHT.integer)
    INTEGER_OPERATION(SUBTRACT_RIGHT, __builtin_sub_overflow, LEFT.integer, last_integer)
    INTEGER_OPERATION(MULTIPLY, __builtin_mul_overflow, LEFT.integer, RIGHT.integer)
    INTEGER_OPERATION(MULTIPLY_LEFT, __builtin_mul_overflow, last_integer, RIGHT.integer)
    SAFE_OPERATION(MINIMUM, LEFT.integer < RIGHT.integer ? LEFT.integer : RIGHT.integer)
    SAFE_OPERATION(MAXIMUM, LEFT.integer > RIGHT.integer ? LEFT.integer : RIGHT.integer)
    SAFE_OPERATION(BIT_AND, LEFT.integer & RIGHT.integer)
    SAFE_OPERATION(BIT_OR, LEFT.integer | RIGHT.integer)
    SAFE_OPERATION(BIT_XOR, LEFT.integer ^ RIGHT.integer)
    SAFE_OPERATION(DIVIDE_BY_CONSTANT,
                   divide_by_constant(LEFT.integer, next->right, next->constant))
    SAFE_OPERATION(
        REMAINDER_BY_CONSTANT,
        (int64_t)((uint64_t)LEFT.integer -
                  (uint64_t)RIGHT.integer *
                      (uint64_t)divide_by_constant(LEFT.integer, next->right, next->constant)))
    FLOAT_OPERATION(FLOAT_ADD, LEFT.real + RIGHT.real)
    FLOAT_OPERATION(FLOAT_ADD_LEFT, last_float + RIGHT.real)
    FLOAT_OPERATION(FLOAT_SUBTRACT, LEFT.real - RIGHT.real)
    FLOAT_OPERATION(FLOAT_SUBTRACT_LEFT, last_float - RIGHT.real)
    FLOAT_OPERATION(FLOAT_SUBTRACT_RIGHT, LEFT.real - last_float)
    FLOAT_OPERATION(FLOAT_MULTIPLY, LEFT.real * RIGHT.real)
    FLOAT_OPERATION(FLOAT_MULTIPLY_LEFT, last_float * RIGHT.real)
    FLOAT_OPERATION(FLOAT_DIVIDE, LEFT.real / RIGHT.real)
    FLOAT_OPERATION(FLOAT_DIVIDE_LEFT, last_float / RIGHT.real)
    FLOAT_OPERATION(FLOAT_DIVIDE_RIGHT, LEFT.real / last_float)
    FLOAT_OPERATION(TO_FLOAT, (double)LEFT.integer)
    FLOAT_OPERATION(FLOAT_MINIMUM, RIGHT.real < LEFT.real ? RIGHT.real : LEFT.real)
    FLOAT_OPERATION(FLOAT_MAXIMUM, RIGHT.real > LEFT.real ? RIGHT.real : LEFT.real)
    FLOAT_OPERATION(FLOAT_ABSOLUTE, __builtin_fabs(LEFT.real))
    FLOAT_OPERATION(SQUARE_ROOT, __builtin_sqrt(LEFT.real))
    TEST(LESS, LEFT.integer < RIGHT.integer)
    TEST(AT_MOST, LEFT.integer <= RIGHT.integer)
    TEST(EQUAL, LEFT.integer == RIGHT.integer)
    TEST(BOTH, (LEFT.integer != 0) & (RIGHT.integer != 0))
    TEST(EITHER, (LEFT.integer | RIGHT.integer) != 0)
    TEST(FLOAT_LESS, LEFT.real < RIGHT.real)
    TEST(FLOAT_AT_MOST, LEFT.real <= RIGHT.real)
    TEST(FLOAT_EQUAL, LEFT.real == RIGHT.real)

FLOOR_DIVIDE:
    GIVE_UP_IF(!is_exact_as_float(LEFT.integer) || !is_exact_as_float(RIGHT.integer) ||
               RIGHT.integer == 0);
    RESULT.integer = last_integer = small_quotient(LEFT.integer, RIGHT.integer);
    NEXT();
FLOOR_SHIFT:
    GIVE_UP_IF(!is_exact_as_float(LEFT.integer));
    RESULT.integer = last_integer = LEFT.integer >> next->constant;
    NEXT();
DIVIDE:
    GIVE_UP_IF(RIGHT.integer <= 0);
    RESULT.integer = last_integer = small_quotient(LEFT.integer, RIGHT.integer);
    NEXT();
REMAINDER:
    GIVE_UP_IF(RIGHT.integer <= 0);
    RESULT.integer = last_integer = small_remainder(LEFT.integer, RIGHT.integer);
    NEXT();
ABSOLUTE:
    GIVE_UP_IF(LEFT.integer == INT64_MIN);
    RESULT.integer = last_integer = LEFT.integer < 0 ? -LEFT.integer : LEFT.integer;
    NEXT();
SHIFT_UP : {
    int64_t shifted = (int64_t)((uint64_t)LEFT.integer << (RIGHT.integer & 63));
    GIVE_UP_IF((uint64_t)RIGHT.integer > 63 || shifted >> RIGHT.integer != LEFT.integer);
    RESULT.integer = last_integer = shifted;
    NEXT();
}
SHIFT_DOWN:
    GIVE_UP_IF((uint64_t)RIGHT.integer > 63);
    RESULT.integer = last_integer = LEFT.integer >> RIGHT.integer;
    NEXT();
UNEQUAL:
    RESULT.integer = LEFT.integer != RIGHT.integer;
    NEXT();
FLOOR:
    GIVE_UP_IF(!(__builtin_fabs(LEFT.real) < 0x1p62));
    last_integer = (int64_t)LEFT.real;
    RESULT.integer = last_integer -= (double)last_integer > LEFT.real;
    NEXT();
CEIL:
    GIVE_UP_IF(!(__builtin_fabs(LEFT.real) < 0x1p62));
    last_integer = (int64_t)LEFT.real;
    RESULT.integer = last_integer += (double)last_integer < LEFT.real;
    NEXT();
TRUNCATE:
    GIVE_UP_IF(!(__builtin_fabs(LEFT.real) < 0x1p62));
    RESULT.integer = last_integer = (int64_t)LEFT.real;
    NEXT();
ROUND:
    GIVE_UP_IF(!(__builtin_fabs(LEFT.real) < 0x1p62));
    last_integer = (int64_t)LEFT.real;
    RESULT.integer = last_integer += (int64_t)(2 * (LEFT.real - (double)last_integer));
    NEXT();

JUMP:
    TAKE_BRANCH();
COUNT:
    if (LEFT.integer >= RIGHT.integer)
        NEXT();
    RESULT.integer = LEFT.integer++;
    TAKE_BRANCH();
STRIDE : {
    int64_t count = LEFT.integer, stride = next->right[sizeof(Variable) / sizeof(Payload)].integer;
    if (stride > 0 ? count >= RIGHT.integer : count <= RIGHT.integer)
        NEXT();
    if (unlikely(__builtin_add_overflow(count, stride, &LEFT.integer)))
        LEFT = RIGHT;
    RESULT.integer = count;
    TAKE_BRANCH();
}
IF_ITEM:
    if ((size_t)LEFT.integer < RIGHT.object->size)
        TAKE_BRANCH();
    NEXT();
NEXT_ITEM:
    GIVE_UP_IF(value_around(next->left)->type != VALUE_LIST ||
               LEFT.list->items[RIGHT.integer].type != next->constant);
    RESULT = LEFT.list->items[RIGHT.integer++].as;
    NEXT();
NEXT_LETTER:
    GIVE_UP_IF(value_around(next->left)->type != VALUE_STRING ||
               !has_letter(jeru, string_bytes(LEFT.string).data[RIGHT.integer]));
    RESULT.string =
        jeru->library->letters[(unsigned char)string_bytes(LEFT.string).data[RIGHT.integer++]];
    NEXT();

MOVE:
    RESULT = LEFT;
    NEXT();
UNBOX:
    GIVE_UP_IF(value_around(next->left)->type != next->constant);
    RESULT = LEFT;
    NEXT();
RETAIN:
    (RESULT.object = LEFT.object)->references++;
    NEXT();
RELEASE:
    if (--LEFT.object->references == 0)
        value_free(machine, (Value){next->constant, LEFT});
    FORGET_RESULTS();
    NEXT();
RELEASE_ANY:
    release(machine, *value_around(next->left));
    FORGET_RESULTS();
    NEXT();
SET:
    *value_around(next->result) = (Value){next->constant, LEFT};
    NEXT();
REPLACE : {
    Value old = load_value(value_around(next->result));
    *value_around(next->result) = (Value){next->constant, LEFT};
    release(machine, old);
    FORGET_RESULTS();
    NEXT();
}
SAVE:
    stack_put(&jeru->library->saved, load_value(value_around(next->result)));
    *value_around(next->result) = (Value){next->constant, LEFT};
    NEXT();
SAVE_LAST : {
    Stack *saved = &jeru->library->saved;
    stack_put(saved, load_value(value_around(next->result)));
    *value_around(next->result) = (Value){next->constant, LEFT};
    if (unlikely(saved->capacity - saved->size < MAX_LOCALS))
        goto leave;
    NEXT();
}
BIND : {
    const Scope *scope = jeru_scope(jeru, next->constant);
    bool is_bound = bind_values(machine, jeru, scope, top);
    FORGET_RESULTS();
    GIVE_UP_IF(!is_bound);
    top -= scope->count;
    NEXT();
}
RESTORE:
    *value_around(next->result) =
        load_value(&jeru->library->saved.values[--jeru->library->saved.size]);
    NEXT();

LENGTH:
    RESULT.integer = (int64_t)LEFT.object->size;
    NEXT();
GET:
    GIVE_UP_IF((size_t)RIGHT.integer >= LEFT.object->size ||
               LEFT.list->items[RIGHT.integer].type != next->constant);
    RESULT = LEFT.list->items[RIGHT.integer].as;
    NEXT();
LAST:
    GIVE_UP_IF(LEFT.object->size == 0 ||
               LEFT.list->items[LEFT.object->size - 1].type != next->constant);
    RESULT = LEFT.list->items[LEFT.object->size - 1].as;
    NEXT();
PULL:
    GIVE_UP_IF(LEFT.object->size == 0 ||
               LEFT.list->items[LEFT.object->size - 1].type != next->constant);
    RESULT = LEFT.list->items[--LEFT.object->size].as;
    NEXT();
PUT:
    GIVE_UP_IF((size_t)RIGHT.integer >= LEFT.object->size ||
               is_counted(LEFT.list->items[RIGHT.integer].type));
    LEFT.list->items[RIGHT.integer] = retain((Value){next->constant, RESULT});
    NEXT();
PUSH:
    GIVE_UP_IF(LEFT.object->size == LEFT.list->capacity);
    list_put(LEFT.list, retain((Value){next->constant, RIGHT}));
    NEXT();
CHECK_NESTING:
    GIVE_UP_IF(!LEFT.object->tag);
    NEXT();
NEW_RESULTS : {
    Value results;
    if (!list_for_results(machine, next->constant, LEFT.object->size, &results))
        goto step_failed;
    RESULT = results.as;
    FORGET_RESULTS();
    NEXT();
}
MAKE_ROOM:
    if (!list_reserve(machine, LEFT.list))
        goto leave;
    FORGET_RESULTS();
    NEXT();
GATHER:
    SAVE_STACKS();
    if (!gather_list(machine, LEFT.integer))
        goto step_failed;
    LOAD_STACK();
    RESULT = (--top)->as;
    FORGET_RESULTS();
    NEXT();
GET_LETTER : {
    GIVE_UP_IF((size_t)RIGHT.integer >= LEFT.object->size);
    String *letter =
        jeru->library->letters[(unsigned char)string_bytes(LEFT.string).data[RIGHT.integer]];
    GIVE_UP_IF(!letter);
    RESULT.string = letter;
    NEXT();
}
CODE:
    GIVE_UP_IF(LEFT.object->size != 1);
    RESULT.integer = (unsigned char)LEFT.string->bytes[0];
    NEXT();

LOOK_UP : {
    FIND_ENTRY(entry)
    GIVE_UP_IF(!entry || entry->value_type != next->access.value_type);
    RESULT = entry->value;
    NEXT();
}
LOOK_UP_OR : {
    FIND_ENTRY(entry)
    GIVE_UP_IF(entry && entry->value_type != next->access.value_type);
    RESULT = entry ? entry->value : RESULT;
    NEXT();
}
HAS_KEY : {
    FIND_ENTRY(entry)
    RESULT.integer = entry != NULL;
    NEXT();
}
PUT_KEY : {
    Entry *entry = usual_entry(next);
    if (entry && entry->value_type == next->access.value_type && !is_counted(entry->value_type)) {
        entry->value = RESULT;
        NEXT();
    }
    GIVE_UP_IF(has_dear_key(next));
    if (!dict_put(machine, LEFT.dict, key_of(next), (Value){next->access.value_type, RESULT}))
        goto step_failed;
    FORGET_RESULTS();
    NEXT();
}

    /* These take only strings small enough to cost one step. */
STRING_APPEND : {
    String *front = LEFT.string;
    GIVE_UP_IF(!is_small(front) || !is_small(RIGHT.string));
    if (!string_append(machine, &front, string_bytes(RIGHT.string)))
        goto step_failed;
    RESULT.string = front;
    FORGET_RESULTS();
    NEXT();
}
STRING_REPEAT : {
    uint64_t count = (uint64_t)RIGHT.integer;
    GIVE_UP_IF(count > FREE_BYTES || count * LEFT.object->size > FREE_BYTES);
    Value repeated;
    if (!string_repeat(machine, string_bytes(LEFT.string), count, &repeated))
        goto step_failed;
    RESULT = repeated.as;
    FORGET_RESULTS();
    NEXT();
}
STRING_EQUAL:
    GIVE_UP_IF(!is_small(LEFT.string) && !is_small(RIGHT.string));
    RESULT.integer = have_same_text(LEFT.string, RIGHT.string) ^ next->constant;
    FORGET_RESULTS();
    NEXT();
STRING_ORDER:
    GIVE_UP_IF(!is_small(LEFT.string) && !is_small(RIGHT.string));
    RESULT.integer = next->constant >> (1 + order_of_text(LEFT.string, RIGHT.string)) & 1;
    FORGET_RESULTS();
    NEXT();
APPLY : {
    spare_fuel -= next->charge;
    SAVE_FUEL();
    bool is_done = apply(machine, optimiser, next);
    LOAD_FUEL();
    FORGET_RESULTS();
    if (likely(is_done && spare_fuel >= 0))
        NEXT();
    SAVE_STACKS();
    return &optimiser->exits[next->exit + is_done].shadow;
}

DEPTH:
    RESULT.integer = top - machine->stack.values + next->constant;
    NEXT();
PICK:
    GIVE_UP_IF((uint64_t)LEFT.integer >= (uint64_t)(top - machine->stack.values));
    optimiser->result = retain(load_value(top - 1 - LEFT.integer));
    NEXT();
LOAD:
    GIVE_UP_IF(top == machine->stack.values || top[-1].type != next->constant);
    RESULT = (--top)->as;
    NEXT();
STORE:
    *top++ = (Value){next->constant, LEFT};
    if (unlikely(top > highest_top))
        goto leave;
    NEXT();
LOAD_BLOCK:
    GIVE_UP_IF(jeru->blocks.size == 0 ||
               jeru->blocks.items[jeru->blocks.size - 1] != next->constant);
    jeru->blocks.size--;
    NEXT();
STORE_BLOCKS:
    memcpy(jeru->blocks.items + jeru->blocks.size, ((const Exit *)next->target)->shadow.blocks,
           MAX_BLOCKS * sizeof(Position));
    jeru->blocks.size += next->constant;
    if (unlikely(jeru->blocks.size + MAX_BLOCKS > jeru->blocks.capacity))
        goto leave;
    NEXT();
LOAD_OUTER_FRAME:
    GIVE_UP_IF(frame == jeru->frames.items || frame[-1] != next->constant);
    frame--;
    NEXT();
LOAD_FRAME:
    GIVE_UP_IF(frame[-1] != next->constant);
    frame--;
    NEXT();
STORE_FRAMES:
    memcpy(frame, ((const Exit *)next->target)->shadow.frames, MAX_FRAMES * sizeof(Position));
    frame += next->constant;
    if (unlikely(frame > highest_frame))
        goto leave;
    NEXT();
CHECK_BLOCK:
    GIVE_UP_IF((uint32_t)LEFT.integer != next->constant);
    NEXT();
SET_WORD:
    RESULT.integer = next->constant;
    NEXT();

EXIT : {
    Exit *exit = (Exit *)next;
    SAVE_STACKS();
    SAVE_FUEL();
    next = fast_translate(machine, jeru, exit);
    if (!next)
        return &exit->shadow;
    last_integer = address_of(jeru, exit->shadow.last_integer)->integer;
    last_float = address_of(jeru, exit->shadow.last_float)->real;
    DISPATCH();
}

refuel:
    SAVE_FUEL();
    if (machine->granted < machine->job->limits.steps)
        budget_refuel(machine);
    LOAD_FUEL();
    FORGET_RESULTS();
    if (machine_stopped(machine) || spare_fuel < 0)
        goto leave;
    next = next->target;
    DISPATCH();
step_failed:
    spare_fuel--;
leave:
    SAVE_STACKS();
    SAVE_FUEL();
    return &optimiser->exits[next->exit].shadow;
}
