#include "tests/interp/programs.h"
#include "tests/interp/harness.h"

/* A rule is its letter, then its choices, each ended by a backquote or, in Starry, a bar. In a
 * choice, @X stands for rule X. Programs start from P, and past a depth only first choices are
 * taken. */
typedef struct {
    char separator;
    const char *rules[24];
} Grammar;

enum {
    MAX_DEPTH = 7
};

/* S changes the number on top, C pushes a condition and T pushes a string. */
static const Grammar jeru = {
    '`',
    {
        "P[ @S ] word f [ run exec ] word twice\n[ [ 1 - r @S ] copy 0 > if ] word r\n"
        "[ [ copy 1 - t swaptop 2 - t + ] copy 1 > if ] word t\n@N @N @N @L @B`",
        "L40 [ swaptop @B swaptop 1 - copy ] while pop`[ @B 1 ] while`[ @B @C ] while @L`"
        "[ copy @B 1 ] while`[ @B loop ] word loop loop`",
        "B@S`@S @S`@S\n@S @S`@S @S @S @S`",
        "S@I @o`@F @o`copy @o`@N swaptop @o`@N @o @N swaptop @o`@N @o @N @o`@I / floor`2 / floor`"
        "@F * floor`@F / ceil`@N nopop @o swaptop pop @o`@C +`[ @B ] @C if`[ @B ] @C if`"
        "[ @B ] [ @B ] @C ifelse`[ @B ] [ @B ] @C ifelse`f`[ @S ] exec`[ @S ] twice`"
        "[ @S ] word f`3 [ swaptop @S swaptop 1 - copy ] while pop`@T pop`@T @T = +`pop @N`"
        "3 [ 1 - copy @E ] while pop`0 2.0 - [ 1 + copy @E ] while pop`"
        "pop @I`pop @F`print`@K r +`@K t +`@R`",
        "Rswaptop`@T print pop`read pop`eof +`readline pop`stacklog`[ @S ]`[ 1 + ] @K r pop exec`"
        "copy copy copy copy copy copy copy copy copy + + + + + + + + +`pop`@T +`floor`missing`"
        "[ ] [ ] [ ] [ ] [ ] [ ] [ ] [ ] [ @S ] exec exec`[ 2 ] word read`",
        "Ccopy @N @c`@F @F @c`copy @I @c`copy @F @c`copy @N swaptop @c`copy @N @c 0 =`copy`@T`@N`",
        "T\"ab\"`\"\"`@T @T +`@T @K *`@K @T *`@T copy +`@T 200 *`@T @T nopop + + +`",
        "N@I`@I`@F`",
        "I1`2`3`7`0`0 5 -`1000003`4`9007199254740993`9223372036854775807`99999999999999999999`",
        "F0.5`2.0`0.0`3.25`0 1.5 -`",
        "K2`0`1`4`15`",
        "E1 @c`0 @c`1 @c 0 =`",
        "o+`-`*`-`+`/`",
        "c<`>`<=`>=`=`",
    },
};

/* S and B leave the stack as it was, and O is a loop. I, F, T, L, A and V push an integer, a float,
 * a string, a list of integers, any list and any value. R is what may go wrong. */
static const Grammar jeru_with_library = {
    '`',
    {
        "Puse std\n@H @G @B 3 [ @B ] times @B`",
        "H2 store n 5 store m 1.5 store x \"ab\" store s { 3 1 2 } store xs 0 store v dict "
        "store d 2 3 0 fill fill store g`",
        "G[ ( a b ) a b - ] word f [ run exec ] word twice [ ( k ) [ k ] ] word leak\n[ ( k ) "
        "k 0 > [ k 1 - r @S k + ] [ 0 ] ifelse ] word r\n[ ( xs k ) k 1 < [ { } return ] if { "
        "xs k 1 - t xs k 2 - t } ] word t\n[ ( k ) 0 k [ ( i ) i u pop @S ] for k ] word u [ "
        "break ] word stop [ 2 swaptop for ] word upto\n[ ( v ) @S v ] word id [ 0 3 [ ( i ) i "
        "1 = [ i return ] if ] for 9 ] word e`",
        "B@S`@S @S`@S\n@S @S`@S @S @S @S`@O @S`@O`",
        "O3 [ @B ] times`0 3 [ ( n ) @B ] for`@K 4 [ store m @B ] for`5 0 -2 [ ( n ) @B ] "
        "forby`0 7 @K [ pop @B ] forby`@L [ ( n ) @B ] each`@A [ ( v ) @B ] each`@T [ ( s ) @B "
        "] each`@V [ store v @S ] each`0 ( j ) [ j 3 < @C or j 9 < and ] [ @B j 1 + store j ] "
        "loop`[ @C ] [ @B @Q ] loop`3 [ @B @Q ] times`g [ ( xs ) @B ] each`4 [ ( j ) @B j 1 - "
        "copy ] while pop`[ pop @S ] 0 upto`d [ pop @S ] each`",
        "Qbreak`@C [ break ] if`@C [ stop ] if`@C [ [ 1 ( q ) \"a\" ( w ) break ] exec ] if`",
        "S@I store n`@I 7 mod store m`@F store x`@T store s`@V store v`@L store xs`@I ( n )`@V "
        "( v )`@T @L ( s xs )`@F @I ( x m )`xs @J @I put`g @J 2 mod get @J @I put`xs @I push`"
        "xs 4 push xs pull store n`d @Y @V put`d @Y remove`@C [ @B ] if`[ @B ] [ @B ] @C "
        "ifelse`@O`@O`[ @S ] exec`[ @S ] twice`@V pop`@V id store v`@V say`@R`n @I store n "
        "store m`s @T store s store v`",
        "R@V @V = pop`@V @V min pop`@V @V @V rot pop pop pop`xs @J @I insert`xs 1 push xs 0 "
        "remove`xs @I heappush xs heappop pop`g @L push g pull pop`g 0 @L put`@A @J @V put`@A "
        "( q ) q q push`d \"me\" d put`1 leak exec pop`[ 5 store n ] @K r pop exec`stacklog`@V "
        "fail`halt`return`[ 4 ] word m`7 store max`[ pop ] word times`@V len pop`@V 1 + pop`"
        "pop`xs 9 get pop`@V @V < pop`read store v`readword readall + store s`1 2 3 4 5 6 7 8 "
        "9 ( a b c e h i j k l )`s 200 * store s s \"x\" + s \"y\" + + store s`0 store xs`{ "
        "pop }`@V @I n 4 5 6 7 @T ( v n m a b c h s ) @S`d \"k\" @V put d \"k\" get store v`"
        "d @Y ( k ) ( q ) q k @I put q k get pop`",
        "In`m`@K`@K`@I @I @o`@I @K @o`@I @K @p`@I 3 @p`@I 8 mod`@I -3 @p`@I abs`xs @J get`g 1 "
        "get @J get`@L last`@L len`@T len`@T \"z\" + ord`s 0 1 slice \"k\" + 0 get ord`@C`@F "
        "floor`@F int`@F round`@I floor`@I @I f`@K 4 mod r`2 u`e`d @Y 0 getor pop 1`@L sum`xs @I "
        "find`"
        "@I @K shl`@I @K shr`@I @I over @o @o`@I @I 1 pick @o @o`@I @I @J 2 mod pick @o @o`"
        "depth`9 random`@I 3 pow`@I 5 7 powmod`@I str int`@N`@I @I abs 1 + @p`",
        "N9223372036854775807`-9223372036854775808`99999999999999999999`-7`1000003`",
        "K2`1`3`4`1`7`",
        "J0`1`2`n 3 mod`",
        "Fx`0.5`@F @F @q`@F @I @q`@I @I /`@I float`@F abs sqrt`@I sqrt`-2.5e0`@F sin`@F 2 pow`"
        "@F @F min`@F @F max`",
        "Ts`\"ab\"`@T @T +`@I str`\"h\xC3\xA9"
        "y\"`\"abc\" @J get`@T upper`@T reverse`@A \" "
        "\" join`@T \"a\" \"bb\" replace`@T 1 9 slice`@T 2 *`@F 2 fixed`97 chr`",
        "Lxs`{ @I @I @I }`0 3 range`3 @I fill`@L sort`@L reverse`@L [ @I + ] map`@L [ ( n ) @C "
        "] filter { 1 2 3 } +`@L [ -1 * ] sortby`{ 3 [ @I ] times }`g 0 get`@L clone`",
        "A{ 1 \"a\" 2.5 }`{ @V @V @V }`@L`@T chars { 0 0 0 } +`@A [ ( v ) @V ] map`@A [ ] "
        "filter { 0 0 0 } +`g clone { 1 } +`xs 3 t { 1 } +`d values \"a b c\" split +`",
        "Vv`@I`@F`@T`@L`@A`d`@A @J get`@A last`d @Y @V getor`dict`",
        "Y1`\"k\"`\"k\"`@I`@T`\"k\" 40 *`",
        "C@I @I @c`@F @F @c`@T @T @c`@L @L @c`@C @C and`@C @C or`@C not`@C @C and not`@C @C or "
        "not`@C [ @C ] andthen`@C [ @C ] orelse`@V not`@V not not`xs @I has`d @Y has`n 2 mod`1`"
        "@F @I @c`@F 0.0 / @F @c`",
        "o+`-`*`min`max`band`bor`bxor`gcd`",
        "pdiv`mod`",
        "q+`-`*`/`",
        "c<`>`<=`>=`=`!=`",
    },
};

static const Grammar stalch = {
    '`',
    {
        "P3 n := {1 2 \"a\" {4} 5} list := { @S } g :=\n"
        "{ dup 0 > { 1 - r () @S } {} ? () } r :=\n@I @I @I { @B } 30 * () @B`",
        "B@S`@S @S`@S\n@S @S`@S @S @S @S`",
        "S@I @o`n @o`dup @o`@I swap @o`dup @I @o +`n @I @o +`@C { @S } { @B } ? ()`@C {} { @S } ? "
        "()`dup n :=`g ()`"
        "{ @S } @K * ()`1 : @o`0 1 + : +`list @K ; () drop drop`@K r () +`drop @I`drop @I`"
        "@V @V @a drop`@V @u drop`@Q @K @q drop drop`@Q ()`@R`",
        "Rdup _`@V ->`read drop`\"lib\" inc`\"data\" inc`x`swap`2 #`2 <>`size +`drop`n`"
        "pack @K`pack ()`{ @S } g :=`@V n :=`@V @V @V ?`",
        "Cdup @I @c`dup n @c`n @I @c`dup dup 2 % @c`dup 3 swap @c`@V`",
        "V@I`2.5`@Q`true`null`nobody`\"12\"`\"1e3\"`nan`n`",
        "Qlist`\"h\xC3\xA9llo\"`{ @S }`@Q @Q +`@Q @K *`@Q 60 *`{1 {2 3} 4} @K split drop`",
        "I1`2`3`7`0 5 -`1000003`4611686018427387904`",
        "K2`0`1`3`",
        "o+`-`*`/`%`",
        "a@o`@c`**`&`|`^`",
        "c<`>`<=`>=`==`!=`",
        "ut`b`i`f`!`len swap drop`",
        "qsplit`get`dupget`",
    },
};

static const Grammar stackscript = {
    '`',
    {
        "Ppush 1 @X @X 5\npush 2 3 4\npush 3 @X\npush 9 40\nlabel top\n@B@Blabel middle\n@B"
        "dec 9\ncmp 0\njump gr top\nprntraw 1\njump 999\nlabel routine\n@Bret @c\n@Sret\n`",
        "B@S`@S@S`@S@S@S`@S@S@S@S`",
        "Sinc @k\n`dec @k\n`push @k @X\n`push @k v\n`push @k @X @X\n@f @k 2\n`push @k @X\nmod @k\n`"
        "push @k @X\npop @k 1\n`read @k\n`push 1 @X\nmove 1 @k 1\n`drop @k 1\n`cmp @X\n`"
        "cmpstk @k\n`call @c routine\n`cmpstk @k\njump @c middle\n`clear 4\n`clone @k "
        "@n\n`@R\n`@R\n`",
        "R@f @k @n`div @k 2`lgand @k @n`lgor @k @n`pull @k @n`drop @k @n`move @k @k @n`inv @k`"
        "floor @k`ceil @k`clone @k 200 4`prntnum @k`println 5`input 5`clrscr`save 2 a/../out`"
        "load 4 data`load 4 out`include lib`jump @c middle`push 5 \"a  b\"`pop @k @n`",
        "X1`2`7`-3`v`s`c`r`9223372036854775807`99999999999999999999`",
        "k1`2`3`1`2`3`1`2`0`s`",
        "n1`2`0`3`-1`",
        "fadd`sub`mul`",
        "ceq`ne`ls`le`gr`ge`",
    },
};

static const Grammar starry = {
    '|',
    {
        "P@N@N@N`@B `@B\n@N'|@N@N@N`@B `@B +'|",
        "B@S|@S@S|@S\n@S@S|@S@S@S@S|",
        "S@N@o|@N@o| +@o|  +|   +|@N| +    +| +.|@N .|,@o| ,@o| + '|     +   '|@o|    +|",
        "N      +|       +|            +|                    + +  *|     +        + *|",
        "o*| *|  *|  *|   *|    *|",
    },
};

static const Grammar stare = {
    '`',
    {
        "P=[0 @N @N @N]\n@L@L@L*=@B\n`",
        "L*=@B\n`#@N=@B\n`_4=@B\n`_12=PRINTS p(0) p(1)\n`_30=HALT\n`#2=;\n`",
        "B@S`@S @S`@S @S @S`",
        "Sp(@N) @o`p(@N) @o`: @o`\\`p(@N)`: $`: .`, +`!`~`@o`",
        "N1`2`7`-1`0`6364136223846793005`",
        "o+`-`*`/`%`&`|`^`<`>`",
    },
};

static Bytes choose(const Grammar *grammar, char letter, uint64_t random)
{
    const char *const *rule = grammar->rules;
    while ((*rule)[0] != letter)
        rule++;
    Bytes choices = bytes_of(*rule + 1);
    size_t count = 0;
    for (size_t i = 0; i < choices.size; i++)
        count += choices.data[i] == grammar->separator;
    for (size_t skip = count ? random % count : 0; skip > 0; skip--)
        choices = bytes_from(choices, bytes_find(choices, 0, grammar->separator) + 1);
    return bytes_slice(choices, 0, bytes_find(choices, 0, grammar->separator));
}

static void expand(Buffer *into, const Grammar *grammar, char letter, int depth, uint64_t *state)
{
    Bytes choice = choose(grammar, letter, depth < MAX_DEPTH ? next_random(state) : 0);
    for (size_t i = 0; i < choice.size; i++) {
        if (choice.data[i] == '@')
            expand(into, grammar, choice.data[++i], depth + 1, state);
        else
            buffer_add_byte(into, choice.data[i]);
    }
}

uint64_t program_weight(const Language *language)
{
    return language == &jeru_language ? 3 : 1;
}

Buffer random_program(const Language *language, uint64_t seed)
{
#define GRAMMAR_ADDRESS(name) &(name),
    static const Grammar *const grammars[] = {EACH_LANGUAGE(GRAMMAR_ADDRESS)};
    Buffer program = {0};
    bool has_library = seed % program_weight(language) > 0;
    expand(&program, has_library ? &jeru_with_library : grammars[language_index(language)], 'P', 0,
           &seed);
    buffer_add_byte(&program, '\0');
    program.size--;
    return program;
}
