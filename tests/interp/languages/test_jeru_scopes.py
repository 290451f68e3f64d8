"""Locals, passed blocks, `break` and `return` in random programs, against a model of the manual.

The engine saves only the locals that it finds it must, with and without the optimiser. The model
keeps every one.
"""
import collections
import random

TURNS = 130  # enough for the optimiser


class Stop(Exception):
    """`break`, `return` or an error."""


class Model:
    def __init__(self):
        self.stack, self.blocks, self.output, self.words = [], [], [], {}
        self.alive = collections.defaultdict(list)
        self.calls_left = 0

    def until(self, word, action):
        try:
            action()
        except Stop as stop:
            if stop.args != (word,):
                raise

    def take_block(self, keeps=False):
        if not self.blocks:
            raise Stop("error")
        return self.blocks[-1] if keeps else self.blocks.pop()

    def count(self, block):
        for turn in range(2):
            self.stack.append(turn)
            self.run(block)

    def run(self, block):
        made = []
        try:
            for kind, value in block:
                self.step(kind, value, made)
        finally:
            for local in made:
                self.alive[local].pop()

    def step(self, kind, value, made):
        if kind in ("say", "store") and not self.alive[value]:
            raise Stop("error")
        if kind == "push":
            self.stack.append(value)
        elif kind == "bind":
            self.alive[value].append(self.stack.pop())
            made.append(value)
        elif kind == "say":
            self.output.append(str(self.alive[value][-1]).strip('"'))
        elif kind == "store":
            self.alive[value][-1] = self.stack.pop()
        elif kind == "block":
            self.blocks.append(value)
        elif kind in ("exec", "run"):
            self.run(self.take_block(keeps=kind == "run"))
        elif kind == "for":
            block = self.take_block()
            self.until("break", lambda: self.count(block))
        elif kind == "word":
            self.words[value] = self.take_block()
        elif kind == "call":
            self.until("return", lambda: self.run(self.words[value]))
        elif kind == "seldom":
            self.calls_left -= 1
            if self.calls_left > 0:
                self.run(value)
        else:
            raise Stop(kind)


def text_of(block):
    forms = {"push": "{}", "bind": "( {} )", "say": "{} say", "store": "store {}", "call": "{}",
             "block": "[ {} ]", "for": "0 2 for", "word": "word {}",
             "seldom": "left 1 - copy store left 0 > [ {} ] if"}
    return " ".join(forms.get(kind, kind).format(text_of(value) if type(value) is list else value)
                    for kind, value in block)


def random_block(chance, visible, depth):
    def inner():
        return "block", random_block(chance, visible, depth + 1)

    block, visible = [], list(visible)
    for _ in range(chance.randint(1, 5 if depth < 3 else 2)):
        local, name = f"v{chance.getrandbits(40)}", chance.choice("fgh")
        value = "push", chance.choice([chance.randrange(99), f'"s{chance.randrange(99)}"'])
        call = "seldom", [("call", name)]
        choices = [lambda: [value, ("bind", local)]] * 3 + [lambda: [call]]
        if visible:
            choices += [lambda: [("say", chance.choice(visible))]] * 4
            choices += [lambda: [value, ("store", chance.choice(visible))]]
        if depth < 3:
            choices += [
                lambda: [inner(), ("exec", None)], lambda: [inner(), ("for", None)],
                lambda: [inner(), call, ("exec", None)], lambda: [inner(), call, ("for", None)],
                lambda: [("seldom", [("run", None)])],
                lambda: [("seldom", [(chance.choice(["break", "return"]), None)])],
                lambda: [inner(), ("word", name)] if chance.random() < 0.2 else []]
        block += chance.choice(choices)()
        if block[-1:] == [("bind", local)]:
            visible.append(local)
    return block + [("say", local) for local in visible[-1:]]


def test_random_programs_do_as_the_model_does(daemon):
    statuses = collections.Counter()
    for seed in range(150):
        chance, model, status = random.Random(seed), Model(), "ok"
        start = [("block", [])]
        for name in "fgh":
            start += [("block", random_block(chance, [], 1)), ("word", name)]
        start += [("block", random_block(chance, [], 0)), ("word", "main")]
        turn = [("block", [("call", "main")]), ("for", None)]
        model.run(start)
        try:
            for model.calls_left in (n % 9 for n in range(TURNS)):
                model.run(turn)
        except Stop:
            status = "runtime_error"
        source = f"use std {text_of(start)} 0 {TURNS} [ 9 mod store left {text_of(turn)} ] for"
        result = daemon.run(source, limits={"stack_bytes": 0})
        assert (result["status"], result["output"].split()) == (status, model.output), source
        statuses[status] += 1
    assert statuses["ok"] > 75 and statuses["runtime_error"] > 0
