"""Questions on what programs do, and how many steps they take."""
from release_questions import run
from release_stage import Json


def starry(program: str) -> str:
    """From "7+ 0.", where each number is that many spaces."""
    return "".join(" " * int(word[:-1]) + word[-1] for word in program.split())


def lines(program: str) -> str:
    return program.replace(" | ", "\n")


BIG = {"type": "bigint", "value": "18446744073709551616"}
# Large values are dropped or hidden, to keep the recording small.
HIDDEN = {"stack_bytes": 16}

JERU = [
    "", "2 3 + print", "7 2 - 7 2 * 7 2 / 1 0 / 0 0 / print 2.5 1 + print",
    "1 2 < 1 2 > 2 2 <= 1 2 >= 0 0.0 = \"a\" 1 = 7 2 nopop -", "2.5 floor 0 2.5 - ceil",
    '"a\\n" "é" + 2 * print 1 swaptop copy pop 2.5 [ ] stacklog',
    "[ 1 ] run exec 1 [ 2 ] if 0 [ 3 ] [ 4 ] ifelse # note # 3 [ 1 - copy ] while",
    "[ [ copy 1 - f * ] [ pop 1 ] copy 1 > ifelse ] word f 30 f print",
    "[ [ copy 1 - f swaptop 2 - f + ] [ ] copy 1 > ifelse ] word f 18 f",
    "100000 [ 1 - copy ] while", "9223372036854775807 1 +",
    "1 print pop pop", '1 "a" -', "[ nothing ] word a [ a ] word b\n  b", "1 [ 2", '"open', "1 ]",
    '"ab" 128 * pop', '"ab" 129 * pop', '"ab" 50000 * copy + copy = ', '"a" 2000000 * pop',
    '"a" 300 * print pop', "3 " + "copy * " * 16 + "copy + pop", "7 " + "copy * " * 8 + "print pop",
    "300 [ copy 1 - copy ] while stacklog 300 [ swaptop pop 1 - copy ] while",
]
STALCH = [
    "2 3 + _ 7 2 / _ 7 2 % _ 2 10 ** _ 7 2 - 1.5 * _ 1.0 0 /",
    "6 3 & 6 3 | 6 3 ^ 0 ! 1 1.0 == 1 2 != 1 2 < 1 2 <= 1 2 > 1 2 >=",
    'true null foo {1} "12" i "2.5" f 0 b 1 t "v" 2.0 + ->',
    "1 2 3 4 2 # 2 : 2 <> $ d ~ size", '"stack" 2 \\/ len {7 8 9} 0 . () "abc" 1 ;',
    "{ dup 1 > { dup 1 - fact () * } { } ? () } fact := 10 fact () _ ' note",
    "0 n := { n 1 + n := } 1000 * () n", "1 2 @ {3} + () { 4 x 5 } () 6 exit 7",
    "1 _ ~", "1 0 /", "9223372036854775807 1 +", "{ 1", '"lost" include',
    '"ab" 50000 * d + len $ ~', '"é" 5000 * 77 . $ ~', '"1" 300 * f', '"a" 300 * _',
    "{1} 1000 * () 900 # 900 <> @ d + d ==",
    # Long enough to use up the allowance for heavy steps.
    '"1" 250 * s := { s f ~ } 800000 * ()',
]
STACKSCRIPT = [
    'label N 1 | push 2 "go!" | push N 3 | label a | prntnum N | dec N | cmp 0 | jump gr a'
    " | println 2",
    "push 1 2 10 | sub 1 2 | push 1 3 | mul 1 2 | inc 1 | push 1 4 | div 1 2 | prntraw 1 | ceil 1"
    " | inv 1 | push 1 7 | mod 1 | push 1 5 | add 1 2 | floor 1",
    "push 1 1 2 3 4 | drop 1 2 | pull 1 1 | clone 1 2 3 | move 1 2 2 | pop 3 1 | read 1",
    "push 1 0 5 | lgand 1 2 | push 1 6 | lgor 1 2 | push 2 v s c | cmpstk 1 | clear 1",
    'push 1 "a" | print 1 | clrscr | call f | exit | label f | println 1 | ret',
    "push 1 18446744073709551616 r r | push 1 r", "push 1 1 200 | save 1 a.bin | load 2 a.bin",
    "push 1 1 | pop 1 2", "push 1 0 1 | div 1 2", "push 1 1 | jump nowhere", "include lost",
    "push 1 1 | clone 1 1000 | move 1 2 900 | pull 2 1 | drop 2 800 | add 2 900 | lgor 1 101",
    "push 1 3 | " + "clone 1 1 | mul 1 2 | " * 14 + "clone 1 1 | inc 1 | mod 1",
    "push 1 65 | clone 1 200 | print 1 | clear 1",
]
STARRY = [
    "7+ 8+ 0* 0.", "12+ 7+ 1* 8+ 2* 7+ 3* 9+ 4* 6+ 7+ 3+ 2+ 1+ 4+", "70+ 1.",
    "8+ 1` 1+ 0. 6+ 1* 1+ 1'", "5+ 12+ 1* 7+ 3*", "6+ 5+ 3*", "4+", "0+", "6+ 2'",
    "8+ " + "1+ 2* " * 15 + "1+ 6+ 0* 2+ 3*",
]
STARE = [
    "=[3] | #0=HALT | *=DUP p(48) ADD PUTCH p(1) SUB",
    "*=p(7) p(2) / p(7) p(2) % p(6) p(3) & p(1) ^ p(8) BWOR ~ p(0) ! p(1) p(2) < p(1) p(2) > ;",
    "=[9223372036854775807 2] | *=* p(1) \\ : $ ;", "_3=; | *=PUSH(1)",
    "=[0 105 72] | *=PRINTS ;", "=[0] | _300=PRINTS ; | *=p(65)", "*=p(200) . ;",
    "*=p(1) p(0) DIV", "*=DROP", "*=dup", "=[1]",
]

# For each language: one that ends and its exact steps, and one that prints and grows for ever.
COUNTED = {"jeru": ("3 [ 1 - copy ] while", 12), "stalch": ("1 2 + _", 4),
           "stackscript": (lines("push 1 2 3 | add 1 2 | prntnum 1"), 3),
           "starry": (starry("7+ 8+ 0* 0."), 4), "stare": ("*=p(65) . ;", 4)}
ENDLESS = {"jeru": "[ 1 print 1 ] while", "stalch": "{ 1 d -> } 1000000000 * ()",
           "stackscript": lines("push 1 1 | prntnum 1 | jump 1"),
           "starry": starry("1` 6+ 6+ 0. 6+ 1'"), "stare": "*=p(49) : ."}


def at_limits(language: str) -> list[Json]:
    source, steps = COUNTED[language]
    endless = ENDLESS[language]
    return [
        *(run(language, source, limits={"steps": limit}) for limit in (steps, steps - 1)),
        *(run(language, endless, limits={"steps": limit}) for limit in (1, 17, 18, 19)),
        run(language, endless, limits={"output_bytes": 5}),
        run(language, endless, limits={"steps": 200} | HIDDEN),
        # How far it gets depends on how memory is counted, which may change.
        run(language, endless, limits={"memory_bytes": 100_000} | HIDDEN)
        | {"by_type": ["body.output", "body.stack", "body.stacks", "body.stack_size",
                       "body.steps", "body.error.*"]},
    ]


QUESTIONS = [
    *(run("jeru", source) for source in JERU),
    *(run("stalch", source) for source in STALCH),
    *(run("stackscript", lines(source)) for source in STACKSCRIPT),
    *(run("starry", starry(source)) for source in STARRY),
    *(run("stare", lines(source)) for source in STARE),
    *(question for language in COUNTED for question in at_limits(language)),
    run("jeru", "read read readline eof read eof", stdin="-12 2.5\nrest of it\r\nword\n"),
    run("jeru", "+", stack=["a", 0.1, {"type": "float", "value": "inf"},
                            {"type": "bytes", "base64": "/w=="}, BIG, 1]),
    run("jeru", '"ab" 50000 * pop', limits={"steps": 1000}),
    run("jeru", "[ 1 ] while", limits={"steps": 20_000_001}),
    run("stalch", "<- i <- _", stdin="12\nline \n", stack=[True, None, 2.0]),
    run("stalch", '"lib" include 4 sq ()', files={"lib": "{ d * } sq :="}),
    run("stalch", '"lib" include', files={"lib": "\n ~"}),
    run("stalch", '"ab" 50000 * ~', limits={"steps": 1000}),
    run("stackscript", lines("input 1 | input 2"), stdin="-5\nhé\n", stack=[BIG]),
    run("stackscript", lines("push 1 r | push 1 r"), seed=42),
    run("stackscript", lines("include lib | load 1 data"),
        files={"lib": "push 1 9", "data": {"base64": "AQAAAA=="}}),
    run("stackscript", lines("push 1 1 | clone 1 1000"), limits={"steps": 100}),
    run("starry", starry("0, 1, 0*"), stdin="-12\nA", stack=[BIG]),
    run("stare", lines("=[1] | *=, , ;"), stdin="A", stack=[2]),
]
