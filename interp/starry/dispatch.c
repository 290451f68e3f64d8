#include "interp/core/dispatch.h"
#include "interp/core/input.h"
#include "interp/core/integers.h"
#include "interp/core/output.h"
#include "interp/starry/starry.h"

#define STARRY_NAME(opcode, name) name,
static const char *const command_names[] = {EACH_STARRY_OPCODE(STARRY_NAME)};

#define STEP(values, grows) BEGIN_STEP(command_names[next->opcode], values, grows)
#define ARITHMETIC(name, overflows, in_general)                                  \
    name : {                                                                     \
        STEP(2, 0);                                                              \
        int64_t result;                                                          \
        if (likely((top[-2].type | top[-1].type) == VALUE_INTEGER &&             \
                   !overflows(top[-2].as.integer, top[-1].as.integer, &result))) \
            (--top)[-1].as.integer = result;                                     \
        else                                                                     \
            OUT_OF_LINE(calculate(machine, in_general));                         \
        ADVANCE(1);                                                              \
    }
#define PUSH_ARITHMETIC(name, overflows)                            \
    PUSH_##name:                                                    \
    {                                                               \
        int64_t result;                                             \
        if (!CAN_BEGIN(2, 1, 1) || top[-1].type != VALUE_INTEGER || \
            overflows(top[-1].as.integer, next->operand, &result))  \
            goto PUSH;                                              \
        top[-1].as.integer = result;                                \
        fuel -= 2;                                                  \
        ADVANCE(2);                                                 \
    }

typedef bool Operation(Machine *machine, Value a, Value b, Value *result);

static bool calculate(Machine *machine, Operation *operation)
{
    Stack *stack = &machine->stack;
    Value a = *stack_at(stack, 1), b = *stack_at(stack, 0), result;
    if ((operation == integer_divide || operation == integer_remainder) && integer_sign(b) == 0)
        return runtime_error(machine, "division by zero");
    if (!operation(machine, a, b, &result))
        return false;
    stack_replace(machine, stack, 2, result);
    return true;
}

static inline bool quotient_is_unusual(int64_t a, int64_t b, int64_t *result)
{
    *result = b > 0 ? small_quotient(a, b) : 0;
    return b <= 0;
}

static inline bool remainder_is_unusual(int64_t a, int64_t b, int64_t *result)
{
    *result = b > 0 ? small_remainder(a, b) : 0;
    return b <= 0;
}

static bool print_number(Machine *machine, Value number)
{
    uint64_t price = 0;
    return integer_price_text(machine, number, &price) && charge(machine, price) &&
           integer_write(machine, number);
}

static bool print_byte(Machine *machine, Value byte)
{
    if (byte.type != VALUE_INTEGER || byte.as.integer < 0 || byte.as.integer > UINT8_MAX)
        return runtime_error(machine, "only a value from 0 to 255 can be printed as a character");
    return output_byte(machine, (int)byte.as.integer);
}

static bool read_number(Machine *machine)
{
    Line line;
    if (!input_peek_line(machine, &line))
        return false;
    Bytes text = line.text;
    while (text.size > 0 && is_ascii_space(text.data[0]))
        text = bytes_from(text, 1);
    size_t sign = bytes_start_with(text, "-") || bytes_start_with(text, "+");
    size_t end = skip_digits(text, sign);
    Value number = integer_value(0);
    if (end > sign && !integer_parse(machine, bytes_slice(text, 0, end), CHARGED, &number))
        return false;
    input_consume(machine, line.size);
    stack_put(&machine->stack, number);
    return true;
}

static bool read_byte(Machine *machine)
{
    int byte = input_peek(machine, 0);
    if (byte == END_OF_INPUT)
        return !machine_stopped(machine) && runtime_error(machine, "no input is left to read");
    input_consume(machine, 1);
    stack_put(&machine->stack, integer_value(byte));
    return true;
}

bool starry_dispatch(Machine *machine, Starry *starry)
{
    static const void *const handlers[] = {EACH_STARRY_OPCODE(HANDLER_ADDRESS)};
    const StarryInstruction *next = starry->code.items;
    LOOP_STATE;
    DISPATCH();

    ARITHMETIC(ADD, __builtin_add_overflow, integer_add)
    ARITHMETIC(SUBTRACT, __builtin_sub_overflow, integer_subtract)
    ARITHMETIC(MULTIPLY, __builtin_mul_overflow, integer_multiply)
    ARITHMETIC(DIVIDE, quotient_is_unusual, integer_divide)
    ARITHMETIC(REMAINDER, remainder_is_unusual, integer_remainder)
    PUSH_ARITHMETIC(ADD, __builtin_add_overflow)
    PUSH_ARITHMETIC(SUBTRACT, __builtin_sub_overflow)
    PUSH_ARITHMETIC(MULTIPLY, __builtin_mul_overflow)
DUP_JUMP:
    if (!CAN_BEGIN(2, 1, 1))
        goto DUP;
    fuel -= 2;
    if (top[-1].as.integer == 0)
        ADVANCE(2);
    ADVANCE(1 + next[1].operand);
PUSH:
    STEP(0, 1);
    *top++ = integer_value(next->operand);
    ADVANCE(1);
DUP:
    STEP(1, 1);
    *top = retain(load_value(&top[-1]));
    top++;
    ADVANCE(1);
SWAP : {
    STEP(2, 0);
    Value upper = load_value(&top[-1]);
    top[-1] = load_value(&top[-2]);
    top[-2] = upper;
    ADVANCE(1);
}
ROTATE : {
    STEP(3, 0);
    Value upper = load_value(&top[-1]);
    top[-1] = load_value(&top[-2]);
    top[-2] = load_value(&top[-3]);
    top[-3] = upper;
    ADVANCE(1);
}
POP:
    STEP(1, 0);
    release(machine, *--top);
    ADVANCE(1);
JUMP:
    STEP(1, 0);
    /* A large integer's payload is a pointer, so it is not 0 either. */
    if ((--top)->as.integer == 0)
        ADVANCE(1);
    release(machine, *top);
    ADVANCE(next->operand);
JUMP_NOWHERE:
    STEP(1, 0);
    OUT_OF_LINE(top[-1].as.integer == 0 ||
                runtime_error(machine, "label %lld is not marked", (long long)next->operand));
    top--;
    ADVANCE(1);
PRINT_NUMBER:
    STEP(1, 0);
    OUT_OF_LINE(print_number(machine, top[-1]));
    release(machine, *--top);
    ADVANCE(1);
PRINT_BYTE:
    STEP(1, 0);
    OUT_OF_LINE(print_byte(machine, top[-1]));
    top--;
    ADVANCE(1);
READ_NUMBER:
    STEP(0, 1);
    OUT_OF_LINE(read_number(machine));
    ADVANCE(1);
READ_BYTE:
    STEP(0, 1);
    OUT_OF_LINE(read_byte(machine));
    ADVANCE(1);
HALT:
    SAVE_STATE();
    return true;

failed:
    starry->offset = next->offset;
    return false;
}
