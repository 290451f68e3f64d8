/* The one table of Jeru's words. The engine, the hints, the page and a test of the manual read it.
 *
 * X(opcode, word, operands, blocks, result, function, effect, help). Operands, bottom first, and
 * the result are letters:
 *
 *     x any value    n number    i integer    p integer within 64 bits    f float
 *     s string       l list      d dict       q list or string            m list or dict
 *     c list, string or dict     k key        t number or string  - no result
 *
 * A word with a function computes its result from its operands (library/). The others are steps of
 * execute.c. Each of these is one step. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* clang-format off */

/* Cannot be redefined. */
#define EACH_BUILTIN(X) \
    X(ADD, "+", "xx", 0, 'x', operator, "a b → sum", "Adds numbers, or joins two strings or two lists") \
    X(SUBTRACT, "-", "xx", 0, 'x', operator, "a b → a − b", "Subtracts") \
    X(MULTIPLY, "*", "xx", 0, 'x', operator, "a b → product", "Multiplies, or repeats a string") \
    X(DIVIDE, "/", "xx", 0, 'f', operator, "a b → float", "Divides, always giving a float") \
    X(LESS, "<", "xx", 0, 'p', relation, "a b → test", "Whether a is less than b") \
    X(GREATER, ">", "xx", 0, 'p', relation, "a b → test", "Whether a is greater than b") \
    X(AT_MOST, "<=", "xx", 0, 'p', relation, "a b → test", "Whether a is at most b") \
    X(AT_LEAST, ">=", "xx", 0, 'p', relation, "a b → test", "Whether a is at least b") \
    X(EQUAL, "=", "xx", 0, 'p', relation, "a b → test", "Whether a equals b") \
    X(FLOOR, "floor", "x", 0, 'x', rounding, "x → n", "Rounds down") \
    X(CEIL, "ceil", "x", 0, 'x', rounding, "x → n", "Rounds up") \
    X(COPY, "copy", "x", 0, '-', none, "a → a a", "Pushes the top value again") \
    X(POP, "pop", "x", 0, '-', none, "a →", "Drops the top value") \
    X(SWAP, "swaptop", "xx", 0, '-', none, "a b → b a", "Swaps the top two values") \
    X(PRINT, "print", "x", 0, '-', print, "a → a", "Writes the top value, and leaves it there") \
    X(STACKLOG, "stacklog", "", 0, '-', none, "→", "Writes the whole stack on a new line") \
    X(EXEC, "exec", "", 1, '-', none, "[A] →", "Runs A") \
    X(RUN, "run", "", 1, '-', none, "[A] → [A]", "Runs A, and leaves it on the code stack") \
    X(IF, "if", "x", 1, '-', none, "c [A] →", "Runs A if c is true") \
    X(IFELSE, "ifelse", "x", 2, '-', none, "c [A] [B] →", "Runs A if c is true, else B") \
    X(WHILE, "while", "", 1, '-', none, "[A] →", "Runs A, pops a condition, and repeats if it was true") \
    X(NOPOP, "nopop", "", 0, '-', none, "→", "Makes the operator after it keep its operands") \
    X(BLOCK, "[", "", 0, '-', none, "→ [A]", "Begins a block, which is pushed and not run") \
    X(END, "]", "", 0, '-', none, "→", "Ends a block") \
    X(DEFINE, "word", "", 1, '-', none, "[A] →", "Binds the name after it to A")

/* Builtins under `use std`. */
#define EACH_LIBRARY_BUILTIN(X) \
    X(STORE, "store", "x", 0, '-', none, "x →", "Pops a value into the variable named after it") \
    X(BIND, "(", "", 0, '-', none, "a b … →", "Pops values into the new locals named up to )") \
    X(BIND_END, ")", "", 0, '-', none, "→", "Ends the names of new locals") \
    X(MARK, "{", "", 0, '-', none, "→", "Begins a list of what is pushed up to }") \
    X(GATHER, "}", "", 0, '-', none, "a b … → list", "Gathers what was pushed since { into a list")

/* Bound at the start, and free to be redefined. */
#define EACH_INPUT_WORD(X) \
    X(READ, "read", "", 0, 'x', read, "→ x", "Reads the next number or word of the input") \
    X(READ_LINE, "readline", "", 0, 's', read_line, "→ s", "Reads the rest of the line") \
    X(AT_END, "eof", "", 0, 'p', at_end, "→ test", "Whether only white space is left to read")

/* The same, under `use std`. Those from ANDTHEN on take blocks. */
#define EACH_LIBRARY_WORD(X) \
    X(OVER, "over", "xx", 0, '-', none, "a b → a b a", "Copies the value under the top") \
    X(ROT, "rot", "xxx", 0, '-', none, "a b c → b c a", "Brings the third value to the top") \
    X(PICK, "pick", "p", 0, '-', none, "… n → … x", "Copies the value n below the top") \
    X(DEPTH, "depth", "", 0, '-', none, "→ n", "How many values the stack holds") \
    X(UNEQUAL, "!=", "xx", 0, 'p', relation, "a b → test", "Whether a differs from b") \
    X(AND, "and", "xx", 0, 'p', logic, "a b → test", "Whether both are true") \
    X(OR, "or", "xx", 0, 'p', logic, "a b → test", "Whether either is true") \
    X(NOT, "not", "x", 0, 'p', logic, "a → test", "Whether a is false") \
    X(DIV, "div", "ii", 0, 'x', division, "a b → n", "Divides integers, rounding down") \
    X(MOD, "mod", "ii", 0, 'x', division, "a b → n", "The remainder, with the sign of b") \
    X(ABS, "abs", "n", 0, 'x', abs, "x → x", "The number without its sign") \
    X(MIN, "min", "xx", 0, 'x', extreme, "a b → x", "The lesser of two values") \
    X(MAX, "max", "xx", 0, 'x', extreme, "a b → x", "The greater of two values") \
    X(GCD, "gcd", "ii", 0, 'x', gcd, "a b → n", "The greatest common divisor") \
    X(POW, "pow", "nn", 0, 'x', pow, "a b → x", "a to the power b") \
    X(POWMOD, "powmod", "iii", 0, 'x', powmod, "a b m → n", "a to the power b, modulo m") \
    X(ROUND, "round", "n", 0, 'x', rounding, "x → n", "The nearest integer; halves go away from zero") \
    X(SQRT, "sqrt", "n", 0, 'f', sqrt, "x → float", "The square root") \
    X(EXP, "exp", "n", 0, 'f', rounded, "x → float", "e to the power x") \
    X(LOG, "log", "n", 0, 'f', rounded, "x → float", "The natural logarithm") \
    X(SIN, "sin", "n", 0, 'f', rounded, "x → float", "The sine of x radians") \
    X(COS, "cos", "n", 0, 'f', rounded, "x → float", "The cosine of x radians") \
    X(ATAN2, "atan2", "nn", 0, 'f', rounded, "y x → float", "The angle of the point (x, y), in radians") \
    X(BAND, "band", "ii", 0, 'x', bitwise, "a b → n", "The bits that are set in both") \
    X(BOR, "bor", "ii", 0, 'x', bitwise, "a b → n", "The bits that are set in either") \
    X(BXOR, "bxor", "ii", 0, 'x', bitwise, "a b → n", "The bits that are set in just one") \
    X(SHL, "shl", "ip", 0, 'x', shift, "a n → a", "Shifts left by n bits") \
    X(SHR, "shr", "ip", 0, 'x', shift, "a n → a", "Shifts right by n bits, rounding down") \
    X(RANDOM, "random", "p", 0, 'p', random, "n → i", "A random integer from 0 to n − 1, by the run's seed") \
    X(INT, "int", "t", 0, 'x', int, "x → n", "An integer, from a float or from digits") \
    X(FLOAT, "float", "t", 0, 'f', float, "x → float", "A float, from an integer or from text") \
    X(STR, "str", "x", 0, 's', str, "x → s", "What print would write") \
    X(FIXED, "fixed", "np", 0, 's', fixed, "x n → s", "The number with n decimals") \
    X(TYPE, "type", "x", 0, 's', type, "x → s", "The name of the value's type") \
    X(ORD, "ord", "s", 0, 'p', ord, "s → n", "The code of the first character") \
    X(CHR, "chr", "p", 0, 's', chr, "n → s", "The character with this code") \
    X(LEN, "len", "c", 0, 'p', len, "c → n", "How many items, bytes or keys there are") \
    X(GET, "get", "cx", 0, 'x', get, "c i → x", "What is at a position, or under a key") \
    X(HAS, "has", "cx", 0, 'p', has, "c x → test", "Whether it has this item, substring or key") \
    X(PUT, "put", "mxx", 0, '-', put, "c i x →", "Sets what is at a position, or under a key") \
    X(REMOVE, "remove", "mx", 0, '-', remove, "c i →", "Removes a position or a key") \
    X(LAST, "last", "q", 0, 'x', last, "c → x", "The last item or byte") \
    X(SLICE, "slice", "qpp", 0, 'x', slice, "c from to → c", "The part from one position up to another") \
    X(FIND, "find", "qx", 0, 'p', find, "c x → i", "The first position of an item or substring, or -1") \
    X(REVERSE, "reverse", "q", 0, 'x', reverse, "c → c", "A list or string, backwards") \
    X(CLONE, "clone", "x", 0, 'x', clone, "x → x", "A copy that shares no list or dict") \
    X(FILL, "fill", "px", 0, 'l', fill, "n x → list", "A list of n clones of x") \
    X(RANGE, "range", "pp", 0, 'l', range, "from to → list", "The integers from one up to, but not with, another") \
    X(PUSH, "push", "lx", 0, '-', push, "list x →", "Adds an item at the end") \
    X(PULL, "pull", "l", 0, 'x', pull, "list → x", "Takes the last item out") \
    X(INSERT, "insert", "lpx", 0, '-', insert, "list i x →", "Adds an item at a position") \
    X(SUM, "sum", "l", 0, 'x', sum, "list → x", "Adds up a list of numbers") \
    X(SORT, "sort", "l", 0, 'l', sort, "list → list", "The items in rising order") \
    X(HEAPPUSH, "heappush", "lx", 0, '-', heappush, "list x →", "Adds an item to a heap") \
    X(HEAPPOP, "heappop", "l", 0, 'x', heappop, "list → x", "Takes the least item out of a heap") \
    X(DICT, "dict", "", 0, 'd', dict, "→ dict", "A new, empty dict") \
    X(GETOR, "getor", "dkx", 0, 'x', getor, "dict key default → x", "What is under a key, or else the default") \
    X(KEYS, "keys", "d", 0, 'l', entries, "dict → list", "The keys, in the order in which they were put") \
    X(VALUES, "values", "d", 0, 'l', entries, "dict → list", "The values, in the order of their keys") \
    X(CHARS, "chars", "s", 0, 'l', chars, "s → list", "The characters of a string") \
    X(SPLIT, "split", "s", 0, 'l', split, "s → list", "The words between white space") \
    X(SPLITBY, "splitby", "ss", 0, 'l', splitby, "s separator → list", "The pieces between separators") \
    X(JOIN, "join", "ls", 0, 's', join, "list separator → s", "The items as one string") \
    X(TRIM, "trim", "s", 0, 's', trim, "s → s", "The string without white space at its ends") \
    X(UPPER, "upper", "s", 0, 's', letter_case, "s → s", "With ASCII letters in upper case") \
    X(LOWER, "lower", "s", 0, 's', letter_case, "s → s", "With ASCII letters in lower case") \
    X(REPLACE, "replace", "sss", 0, 's', replace, "s old new → s", "With every old replaced by new") \
    X(WRITE, "write", "x", 0, '-', print, "x →", "Pops a value and writes it") \
    X(SAY, "say", "x", 0, '-', print, "x →", "Pops a value and writes it, with a newline") \
    X(READ_WORD, "readword", "", 0, 's', read, "→ s", "Reads the next word, always as a string") \
    X(READ_ALL, "readall", "", 0, 's', read_all, "→ s", "Reads the rest of the input") \
    X(FAIL, "fail", "x", 0, '-', fail, "x →", "Ends the program with x as its error") \
    X(BREAK, "break", "", 0, '-', none, "→", "Ends the innermost running loop") \
    X(RETURN, "return", "", 0, '-', none, "→", "Ends the innermost running word") \
    X(HALT, "halt", "", 0, '-', none, "→", "Ends the program") \
    X(ANDTHEN, "andthen", "x", 1, '-', none, "c [A] → …", "Runs A if c is true, else pushes 0") \
    X(ORELSE, "orelse", "x", 1, '-', none, "c [A] → …", "Pushes 1 if c is true, else runs A") \
    X(LOOP, "loop", "", 2, '-', none, "[C] [A] →", "Runs A for as long as C leaves a true value") \
    X(TIMES, "times", "p", 1, '-', none, "n [A] →", "Runs A n times") \
    X(FOR, "for", "pp", 1, '-', none, "from to [A] →", "Runs A on each integer up to, but not with, to") \
    X(FORBY, "forby", "ppp", 1, '-', none, "from to by [A] →", "Like for, in strides up or down") \
    X(EACH, "each", "c", 1, '-', none, "c [A] →", "Runs A on each item, character or key") \
    X(MAP, "map", "c", 1, '-', none, "c [A] → list", "A list of what A leaves for each item") \
    X(FILTER, "filter", "c", 1, '-', none, "c [A] → list", "The items for which A leaves a true value") \
    X(SORTBY, "sortby", "l", 1, '-', none, "list [A] → list", "The items in the order of what A leaves for each")

/* What the compiler makes of the rest: see jeru.h. Those from FINISH on take no step. */
#define EACH_INTERNAL_STEP(X) \
    X(LITERAL, "", "", 0, '-', none, "", "") \
    X(CALL, "", "", 0, '-', none, "", "") \
    X(LOCAL, "", "", 0, '-', none, "", "") \
    X(FINISH, "", "", 0, '-', none, "", "") \
    X(SKIP, "", "", 0, '-', none, "", "") \
    X(TURN, "", "", 0, '-', none, "", "") \
    X(TEST, "", "", 0, '-', none, "", "") \
    X(AGAIN, "", "", 0, '-', none, "", "")

/* clang-format on */

#define EACH_JERU_OPCODE(X) \
    EACH_BUILTIN(X)         \
    EACH_LIBRARY_BUILTIN(X) EACH_INPUT_WORD(X) EACH_LIBRARY_WORD(X) EACH_INTERNAL_STEP(X)

#define JERU_ENUM(opcode, ...) JERU_##opcode,
typedef enum {
    EACH_JERU_OPCODE(JERU_ENUM) JERU_WORD_COUNT
} JeruOpcode;
#undef JERU_ENUM

enum {
    MAX_OPERANDS = 3
};

typedef struct {
    const char *word, *effect, *help;
    char operands[MAX_OPERANDS + 1], result;
    uint8_t values, blocks;
    bool is_library;
} JeruWord;

extern const JeruWord jeru_words[JERU_WORD_COUNT];

static inline bool is_control_word(int64_t opcode)
{
    return opcode >= JERU_ANDTHEN && opcode <= JERU_SORTBY;
}

static inline bool is_loop_word(int64_t opcode)
{
    return opcode >= JERU_LOOP && opcode <= JERU_SORTBY;
}
