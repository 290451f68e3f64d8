"""Loops over the words of Jeru's library, made to do as much as they can in each step."""
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

# The largest that is light and that is free, then beyond.
BYTES = (32, 256, 300, 100_000, 2_000_000)
BITS = (63, 192, 512, 600, 1 << 14, 1 << 19)
VALUES = (8, 128, 130, 300_000)
# Uses up the allowance for heavy steps, at 32 waived steps a turn.
SPEND_ALLOWANCE = '"a" 256 * 1600000 [ trim ] times pop'
SHUFFLED = "[ pop 1000000000 random ] sortby"


@dataclass
class Loop:
    about: str
    setup: str
    body: str
    fields: dict[str, Any] = field(default_factory=dict)

    @property
    def title(self) -> str:
        return f"`{self.body[:60]}` ({self.about})"

    def request(self, first: str = "", times: int = 10) -> dict[str, Any]:
        loop = f"[ {f'{self.body} ' * (times if len(self.body) < 200 else 1)} 1 ] while"
        return {"source": f"use std {first} {self.setup} {loop if times else ''}"} | self.fields


def loops(about: object, setup: str, *bodies: str) -> Iterator[Loop]:
    """A body that ends in a dot leaves a result, which is dropped."""
    return (Loop(str(about), setup, body.replace(" .", " pop")) for body in bodies)


def on_numbers() -> Iterator[Loop]:
    for bits in BITS:
        setup = (f"3 {int(bits / 1.585)} pow  7 {int(bits / 2.808)} pow  "
                 f"5 {int(bits / 4.644)} pow ( a b half ) 0 a - a str ( minus text ) dict ( d )")
        yield from loops(
            f"{bits} bits", setup, "a b gcd .", "a half div .", "minus half mod .", "minus abs .",
            "minus b band .", "minus b bxor .", "minus 65 shl .", "minus 65 shr .", "a b max .",
            "half 2 pow .", f"3 {int(bits / 1.585)} pow .", "-1 a pow .", "a 3 b powmod .",
            "a 0 7 powmod .", "2 a 1000000007 powmod .", "a str .", "a 100 fixed .", "text int .",
            "a float .", "a sqrt .", "d a 1 put", *(["half a b powmod ."] if bits < 1000 else []))
    yield from loops("Fibonacci numbers", "7540113804746346429 4660046610375530309 ( a b )",
                     "a b gcd .", "a random .", "a type .", "1114111 chr ord .")
    for x in ("0.7", "5e-324", "1e-9", "1.0000000000000002", "3.141592653589793", "709.7",
              "-745.1", "1e19", "5.319372648326541e255", "1.7e308"):
        yield from loops(x, f"{x} ( x )", "x exp .", "x log .", "x sin .", "x cos .",
                         "x 1.1 atan2 .", "x x atan2 .", "x 0.7 pow .", "x -1000001 pow .",
                         "x 9e18 pow .", "x round .", "x str .", "x 100 fixed .", "x x * sqrt .")
    # Results that are exact, halfway between two floats, or among the nearest to halfway.
    yield from loops("hard to round", "", "9.0 0.5 pow .", "68718952449.0 1.5 pow .",
                     "9.0 17.0 pow .", "1.0000000000000002 0.5 pow .", "2 -1075 pow .",
                     "1.1102230246251565e-16 exp .", "1.0536712127723509e-8 cos .",
                     "2.149119332890821e-8 sin .", "1.0000000000000016 log .", "1e-8 1 atan2 .")


def on_strings() -> Iterator[Loop]:
    for size in BYTES:
        for unit in ("a", "é", "a ", "  ", "ab "):
            yield from loops(f"{size} bytes of “{unit}”",
                             f'"{unit}" {size // len(unit.encode())} * ( s )',
                             "s chars .", "s split .", "s reverse .", 's " " splitby .',
                             's "a" "bc" replace .', "s [ pop ] each", "s trim .")
        yield from loops(f"{size} bytes", f'"a" {size} * "a" {size} * ( s t ) dict ( d ) d s 1 put',
                         "s upper .", "s 1 9999999 slice .", "s t < .", "s t min .", "d t get .",
                         "d t 1 put", 's "b" + .', "s t + .", "{ s } str .", "s ord .", "s last .",
                         "{ s t } s join .", "s [ pop break ] each")
        yield from loops(f"{size} bytes", f'"\\n" {size} * ( s )', "{ s } str .")
        yield from loops(f"{size} bytes", f'"0" {size - 1} * "1" + "1" {size - 5} * "e-320" + '
                         "( zeros ones )", "zeros int .", "ones float .")
        for length in sorted({2, 16, min(size // 2, 256), size // 2}):
            for name, pattern in (("last", f'"a" {length - 1} * "b" +'),
                                  ("middle", f'"a" {length // 2} * copy "b" + swaptop +'),
                                  ("last but two", f'"a" {max(length - 3, 0)} * "baa" +'),
                                  ("no", f'"a" {length} *')):
                yield from loops(f"{size} bytes; {length}, of which the {name} byte differs",
                                 f'"a" {size} * {pattern} ( s p )',
                                 *(["s p splitby .", 's p "" replace .'] if name == "no"
                                   else ["s p find ."]))


ITEMS = {"integers": "", "floats": "[ 1e-5 * ] map", "strings": '[ str "key" swaptop + ] map',
         "large integers": "[ 70 shl ] map", "lists": '[ ( n ) { 0.5 n } ] map',
         "dicts": "[ ( n ) dict copy 0 n put ] map"}


def on_lists() -> Iterator[Loop]:
    """The items lie in memory in another order than in the list, so that long lists miss caches."""
    for count in VALUES:
        for name, make in ITEMS.items():
            length = min(count, 100_000) if name == "dicts" else count
            setup = f"0 {length} range {SHUFFLED} {make} {SHUFFLED} ( xs ) xs 0 get ( x )"
            bodies = ["xs reverse .", "xs clone .", "xs xs = .", "xs -1 find .", "xs str .",
                      'xs "" join .', f"{length} x fill .", "xs 0 x insert xs 0 remove"]
            if name != "dicts":
                bodies += ["xs sort .", "xs [ ] sortby .", "xs xs heappop heappush",
                           "xs x heappush xs pull ."]
            if "integers" in name or name == "floats":
                bodies += ["xs sum ."]
            if name == "integers":
                bodies += ["xs xs + .", "xs 1 999999 slice .", f"0 {length} range .",
                           "xs [ ] map .", "xs [ ] filter .", "xs [ pop ] each"]
            yield from loops(f"{length} {name}", setup, *bodies)
    yield from loops("128 floats", "128 1.7e308 fill 128 5e-324 fill ( large tiny )",
                     "large str .", "tiny str .", "tiny sum .", "tiny sort .")
    yield from loops("999 deep", "0 999 [ ( a ) { a } ] times ( a )", "a a = .", "a a < .",
                     "a clone .", "a str .")
    yield from loops("a ring of 500,000 lists",
                     "500000 { 0 } fill ( xs ) xs 0 get 0 xs 0 get put 1 500000 [ ( i ) "
                     "xs i get xs i random get ( a b ) a 0 b last put b 0 a put ] for xs 0 get",
                     "last", "0 get")
    yield from loops("3,000,000 integers", "0 3000000 range ( xs ) 1 3000000 [ ( i ) i random "
                     "( j ) xs j get xs j i put xs i rot put ] for 0", "xs swaptop get")


KEYS = {"in a row": "", "2³² apart": "32 shl", "2⁴³ apart": "43 shl", "2⁶⁴ apart": "64 shl",
        "short": "str", "alike but for the middle": 'str "aaaaaaaaaaaa" swaptop over + +'}


def on_dicts() -> Iterator[Loop]:
    for count in (8, 128, 196_000):
        for name, make in KEYS.items():
            setup = (f"0 {count} range [ {make} ] map ( ks ) dict ( d ) ks {SHUFFLED} ( order ) "
                     "order last order [ ( before k ) d before k put k ] each ( k ) k")
            yield from loops(f"{count} keys {name}", setup, "d swaptop get", "d keys .", "d d = .",
                             "d clone .", "d [ pop break ] each",
                             "( a ) d a get d a remove d a 2 pick put")
    yield from loops("1,000,000 keys", "dict ( d ) d 0 0 put 1 1000000 [ ( i ) i random ( j ) "
                     "d i d j get put d j i put ] for 0", "d swaptop get")
    yield from loops("a dict that has been emptied", "dict ( d ) 0 1000000 [ d swaptop 1 put ] for "
                     "1 1000000 [ d swaptop remove ] for", "d keys .", "d clone .", "d d = .")
    yield from loops(1, "", "dict .", "dict copy 1 1 put .", "{ } .", "{ { { } } } .")


def on_control() -> Iterator[Loop]:
    names = " ".join("abcdefghijklmnop")
    yield from loops("100,000 deep", "[ ( n ) n [ n 1 - down ] [ break ] ifelse ] word down",
                     "1 [ 100000 down ] times")
    yield from loops("100,000 deep", "[ [ 1 - copy 0 = [ return ] if run ] run ] word down",
                     "100000 down . 0 if")
    yield from loops("16 locals", f'[ {"copy " * 15} ( {names} ) g ] word f [ 0 [ f ] if ] word g',
                     '"a" f 1 f')
    yield from loops("14 blocks deep", f"[ {'1 [ ' * 14} return {'] if ' * 14} ] word f", "f")
    for about, piece in (("changes its type", "0 store v# 120 [ v# pop ] times 0.5 store v#"),
                         ("becomes a word", "0 store v# 120 [ v# pop ] times [ ] word v#")):
        body = " ".join(piece.replace("#", str(n)) for n in range(20_000))
        yield Loop(f"each of 20,000 variables {about} after a hot loop", "", body)
    yield Loop("5,000 forks at random", "0", "2 random [ 1 ] [ 0.5 ] ifelse swaptop pop " * 5000)
    for word in ("readword", "read", "readall"):
        yield Loop("long words", "", f"{word} pop", {"stdin": ("1" * 30 + "e-9 ") * 400_000})


def library_loops() -> Iterator[Loop]:
    for group in (on_numbers, on_strings, on_lists, on_dicts, on_control):
        yield from group()
