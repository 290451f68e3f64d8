/* Chooses fast instructions for words on numbers, from the types in the slots. */
#include "interp/jeru/optimiser/steps.h"

typedef struct {
    FastOpcode plain, left, right; /* with the operands swapped where right == left */
} Forms;

static const Forms integer_forms[] = {
    [JERU_ADD] = {FAST_ADD, FAST_ADD_LEFT, FAST_ADD_LEFT},
    [JERU_SUBTRACT] = {FAST_SUBTRACT, FAST_SUBTRACT_LEFT, FAST_SUBTRACT_RIGHT},
    [JERU_MULTIPLY] = {FAST_MULTIPLY, FAST_MULTIPLY_LEFT, FAST_MULTIPLY_LEFT},
};

static const Forms float_forms[] = {
    [JERU_ADD] = {FAST_FLOAT_ADD, FAST_FLOAT_ADD_LEFT, FAST_FLOAT_ADD_LEFT},
    [JERU_SUBTRACT] = {FAST_FLOAT_SUBTRACT, FAST_FLOAT_SUBTRACT_LEFT, FAST_FLOAT_SUBTRACT_RIGHT},
    [JERU_MULTIPLY] = {FAST_FLOAT_MULTIPLY, FAST_FLOAT_MULTIPLY_LEFT, FAST_FLOAT_MULTIPLY_LEFT},
    [JERU_DIVIDE] = {FAST_FLOAT_DIVIDE, FAST_FLOAT_DIVIDE_LEFT, FAST_FLOAT_DIVIDE_RIGHT},
};

/* Words on two integers that have one form. Those that are left out have FAST_ADD, which is 0. */
static const struct {
    FastOpcode opcode;
    Risk risk;
} integer_words[JERU_WORD_COUNT] = {
    [JERU_UNEQUAL] = {FAST_UNEQUAL, CANNOT_FAIL}, [JERU_AND] = {FAST_BOTH, CANNOT_FAIL},
    [JERU_OR] = {FAST_EITHER, CANNOT_FAIL},       [JERU_MIN] = {FAST_MINIMUM, CANNOT_FAIL},
    [JERU_MAX] = {FAST_MAXIMUM, CANNOT_FAIL},     [JERU_BAND] = {FAST_BIT_AND, CANNOT_FAIL},
    [JERU_BOR] = {FAST_BIT_OR, CANNOT_FAIL},      [JERU_BXOR] = {FAST_BIT_XOR, CANNOT_FAIL},
    [JERU_SHL] = {FAST_SHIFT_UP, MAY_GIVE_UP},    [JERU_SHR] = {FAST_SHIFT_DOWN, MAY_GIVE_UP},
    [JERU_DIV] = {FAST_DIVIDE, MAY_GIVE_UP},      [JERU_MOD] = {FAST_REMAINDER, MAY_GIVE_UP},
};

static Fast *emit_on(Builder *builder, FastOpcode opcode, int count, Risk risk, ValueType type,
                     bool keeps)
{
    return emit_operation(builder, (Operation){opcode, count, risk, type, OWNED, keeps});
}

static void swap_operands(Fast *instruction)
{
    Payload *left = instruction->left;
    instruction->left = instruction->right;
    instruction->right = left;
}

/* Emits the form that finds an operand in a processor register, on these two. */
static void emit_form(Builder *builder, Forms forms, ValueType type, const Register operands[2],
                      bool keeps)
{
    Register last = type == VALUE_FLOAT ? builder->shadow.last_float : builder->shadow.last_integer;
    bool has_right = operands[0] != last && operands[1] == last;
    Fast *instruction = emit_on(builder,
                                operands[0] == last ? forms.left
                                : has_right         ? forms.right
                                                    : forms.plain,
                                2, type == VALUE_FLOAT ? CANNOT_FAIL : MAY_GIVE_UP, type, keeps);
    instruction->left = address_of(builder->jeru, operands[0]);
    instruction->right = address_of(builder->jeru, operands[1]);
    if (has_right && forms.right == forms.left)
        swap_operands(instruction);
}

static void compare(Builder *builder, JeruOpcode word, FastOpcode less, const Register operands[2],
                    bool keeps)
{
    int test = word == JERU_EQUAL ? 2 : word == JERU_AT_MOST || word == JERU_AT_LEAST;
    Fast *instruction = emit_on(builder, less + test, 2, CANNOT_FAIL, VALUE_INTEGER, keeps);
    instruction->left = address_of(builder->jeru, operands[0]);
    instruction->right = address_of(builder->jeru, operands[1]);
    if (word == JERU_GREATER || word == JERU_AT_LEAST)
        swap_operands(instruction);
}

static bool fold(JeruOpcode word, int64_t a, int64_t b, int64_t *result)
{
    return !(word == JERU_ADD        ? __builtin_add_overflow(a, b, result)
             : word == JERU_SUBTRACT ? __builtin_sub_overflow(a, b, result)
                                     : __builtin_mul_overflow(a, b, result));
}

static void on_integers(Builder *builder, JeruOpcode word, Slot a, Slot b, bool keeps)
{
    int64_t folded;
    if (word >= JERU_LESS) {
        compare(builder, word, FAST_LESS, (Register[]){a.home, b.home}, keeps);
    } else if (is_constant(a) && is_constant(b) &&
               fold(word, payload_of(builder, a).integer, payload_of(builder, b).integer,
                    &folded)) {
        builder->shadow.slot_count -= keeps ? 0 : 2;
        push_integer(builder, folded);
    } else {
        emit_form(builder, integer_forms[word], VALUE_INTEGER, (Register[]){a.home, b.home}, keeps);
    }
}

static int64_t positive_constant(const Builder *builder, Slot slot)
{
    return is_constant(slot) && payload_of(builder, slot).integer > 0
               ? payload_of(builder, slot).integer
               : 0;
}

/* `/ floor` is v0.1's way to divide integers. Up to 2^53 the float in between is exact enough. */
static void floor_divide(Builder *builder, Slot b, bool keeps)
{
    int64_t divisor = positive_constant(builder, b);
    bool power_of_two = divisor && (divisor & (divisor - 1)) == 0;
    emit_on(builder, power_of_two ? FAST_FLOOR_SHIFT : FAST_FLOOR_DIVIDE, 2, MAY_GIVE_UP,
            VALUE_INTEGER, keeps)
        ->constant = power_of_two ? (uint32_t)__builtin_ctzll((uint64_t)divisor) : 0;
}

/* By a multiplication with the divisor's reciprocal, which is exact for 63 bits if it has 64. */
static void divide_by_constant(Builder *builder, JeruOpcode word, int64_t divisor)
{
    if (word == JERU_MOD && (divisor & (divisor - 1)) == 0) {
        slot_at(builder, 0)->home = add_constant(builder, (Payload){.integer = divisor - 1});
        emit_on(builder, FAST_BIT_AND, 2, CANNOT_FAIL, VALUE_INTEGER, false);
        return;
    }
    int bits = 64 - __builtin_clzll((uint64_t)divisor - 1);
    uint64_t reciprocal = (uint64_t)(((unsigned __int128)1 << (63 + bits)) / (uint64_t)divisor) + 1;
    slot_at(builder, 0)->home = add_constant(builder, (Payload){.integer = divisor});
    add_constant(builder, (Payload){.integer = (int64_t)reciprocal});
    emit_on(builder, word == JERU_DIV ? FAST_DIVIDE_BY_CONSTANT : FAST_REMAINDER_BY_CONSTANT, 2,
            CANNOT_FAIL, VALUE_INTEGER, false)
        ->constant = (uint32_t)bits - 1;
}

static Register as_float(Builder *builder, Slot slot, Register avoid)
{
    if (slot.type == VALUE_FLOAT)
        return slot.home;
    if (is_constant(slot))
        return add_constant(builder, (Payload){.real = (double)payload_of(builder, slot).integer});
    Register home = free_register(builder, avoid);
    emit(builder, FAST_TO_FLOAT, home, slot.home, 0);
    return builder->shadow.last_float = home;
}

static void on_floats(Builder *builder, JeruOpcode word, Slot a, Slot b, bool keeps)
{
    Register operands[2] = {as_float(builder, a, NO_REGISTER)};
    operands[1] = as_float(builder, b, operands[0]);
    if (word >= JERU_LESS)
        compare(builder, word, FAST_FLOAT_LESS, operands, keeps);
    else
        emit_form(builder, float_forms[word], VALUE_FLOAT, operands, keeps);
}

static void unequal_floats(Builder *builder, Slot a, Slot b)
{
    on_floats(builder, JERU_EQUAL, a, b, false);
    push_integer(builder, 0);
    emit_on(builder, FAST_EQUAL, 2, CANNOT_FAIL, VALUE_INTEGER, false);
}

static int on_two(Builder *builder, JeruOpcode word, const JeruInstruction *instruction)
{
    Slot a = *slot_at(builder, 1), b = *slot_at(builder, 0);
    bool keeps = word <= JERU_EQUAL && instruction->keeps_operands;
    bool integers = a.type == VALUE_INTEGER && b.type == VALUE_INTEGER;
    if (integers && word == JERU_DIVIDE && instruction[1].opcode == JERU_FLOOR) {
        floor_divide(builder, b, keeps);
        return 2;
    }
    if (word <= JERU_EQUAL && integers && word != JERU_DIVIDE)
        on_integers(builder, word, a, b, keeps);
    else if (word <= JERU_EQUAL)
        on_floats(builder, word, a, b, keeps);
    else if (!integers && word == JERU_UNEQUAL)
        unequal_floats(builder, a, b);
    else if (a.type == VALUE_FLOAT && b.type == VALUE_FLOAT &&
             (word == JERU_MIN || word == JERU_MAX))
        emit_on(builder, word == JERU_MIN ? FAST_FLOAT_MINIMUM : FAST_FLOAT_MAXIMUM, 2, CANNOT_FAIL,
                VALUE_FLOAT, false);
    else if (!integers || !integer_words[word].opcode)
        return 0;
    else if ((word == JERU_DIV || word == JERU_MOD) && positive_constant(builder, b) > 1)
        divide_by_constant(builder, word, positive_constant(builder, b));
    else
        emit_on(builder, integer_words[word].opcode, 2, integer_words[word].risk, VALUE_INTEGER,
                false);
    return 1;
}

static bool on_one(Builder *builder, JeruOpcode word)
{
    bool is_float = slot_at(builder, 0)->type == VALUE_FLOAT;
    switch (word) {
    case JERU_FLOOR:
    case JERU_CEIL:
        if (!is_float)
            return builder->jeru->library;
        return emit_on(builder, word == JERU_FLOOR ? FAST_FLOOR : FAST_CEIL, 1, MAY_GIVE_UP,
                       VALUE_INTEGER, false);
    case JERU_INT:
    case JERU_ROUND:
        return !is_float || emit_on(builder, word == JERU_INT ? FAST_TRUNCATE : FAST_ROUND, 1,
                                    MAY_GIVE_UP, VALUE_INTEGER, false);
    case JERU_FLOAT:
    case JERU_SQRT:
        if (!is_float)
            emit_on(builder, FAST_TO_FLOAT, 1, CANNOT_FAIL, VALUE_FLOAT, false);
        return word == JERU_FLOAT ||
               emit_on(builder, FAST_SQUARE_ROOT, 1, CANNOT_FAIL, VALUE_FLOAT, false);
    case JERU_ABS:
        if (is_float)
            return emit_on(builder, FAST_FLOAT_ABSOLUTE, 1, CANNOT_FAIL, VALUE_FLOAT, false);
        return emit_on(builder, FAST_ABSOLUTE, 1, MAY_GIVE_UP, VALUE_INTEGER, false);
    case JERU_NOT:
        /* The bits of an integer 0 are those of 0.0 too. */
        push_integer(builder, 0);
        return emit_on(builder, is_float ? FAST_FLOAT_EQUAL : FAST_EQUAL, 2, CANNOT_FAIL,
                       VALUE_INTEGER, false);
    default:
        return false;
    }
}

int translate_arithmetic(Builder *builder, JeruOpcode word, const JeruInstruction *instruction)
{
    int count = jeru_words[word].values;
    return count == 1 ? on_one(builder, word) : count == 2 ? on_two(builder, word, instruction) : 0;
}
