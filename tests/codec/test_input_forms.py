"""Programs and JSON as editors and other tools really write them."""
import base64
import json

import pytest

PROGRAM = '# A greeting. #\n"é€😀" print\n"two\nlines" print\n'
OUTPUT = "é€😀two\nlines"
BODY = json.dumps({"source": PROGRAM}, indent=2, ensure_ascii=False) + "\n"

FORMS = {
    "utf-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "no last newline": lambda text: text.rstrip().encode(),
    "notepad's unicode": lambda text: ("\ufeff" + text.replace("\n", "\r\n")).encode("utf-16-le"),
    "utf-16be with a mark": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "utf-32 with a mark": lambda text: text.encode("utf-32"),
}


def post(daemon, body, content_type=None):
    return daemon.post("/run", body, headers={"Content-Type": content_type} if content_type else {})


@pytest.mark.parametrize("form", FORMS)
def test_a_saved_file_runs_like_a_clean_one(daemon, form):
    save = FORMS[form]
    for text, content_type in (PROGRAM, "text/plain"), (BODY, "application/json"):
        assert post(daemon, save(text)).json["output"] == OUTPUT
        assert post(daemon, save(text), content_type).json["output"] == OUTPUT
    assert daemon.run({"base64": base64.b64encode(save(PROGRAM)).decode()})["output"] == OUTPUT


@pytest.mark.parametrize("charset, codec", [
    ("utf-16le", "utf-16-le"), ('"UTF-16BE"', "utf-16-be"), ("utf-16", "utf-16-le"),
    ("utf-16", "utf-16-be"), ("iso-8859-1", "utf-8-sig"),
])
def test_a_declared_charset_counts_unless_there_is_a_mark(daemon, charset, codec):
    for text, kind in (PROGRAM, "text/plain"), (BODY, "application/json"):
        response = post(daemon, text.encode(codec), f"{kind};charset={charset}")
        assert response.json["output"] == OUTPUT


def test_all_of_windows_1252_is_read(daemon):
    text = bytes(range(128, 256)).decode("cp1252", "ignore")
    response = post(daemon, f'"{text}"'.encode("cp1252"), "text/plain; charset=windows-1252")
    assert response.json["stack"] == [text]


@pytest.mark.parametrize("encode", [
    base64.encodebytes,
    base64.urlsafe_b64encode,
    lambda data: base64.encodebytes(data).replace(b"\n", b"\r\n"),
    lambda data: base64.b64encode(data).rstrip(b"="),
])
def test_base64_may_be_wrapped_or_unpadded(daemon, encode):
    data = bytes(range(14, 256))
    result = daemon.run("readline print", stdin={"base64": encode(data).decode()})
    assert base64.b64decode(result["output_base64"]) == data


@pytest.mark.parametrize("body, content_type, status, words", [
    (BODY.encode("utf-16-le"), None, 400, "UTF-16 with no byte-order mark"),
    (PROGRAM.encode("utf-16-be"), "text/plain", 400, "UTF-16 with no byte-order mark"),
    ("1\n23".encode("utf-16") + b"\x00\xd8", None, 400, "UTF-16LE at line 2, column 3"),
    ('{\n"source": "é"}'.encode("cp1252"), None, 400, "line 2, column 12"),
    ('{"source": "é"}'.encode("cp1252"), None, 400, "not UTF-8"),
    ('{“source”: "1"}', None, 400, "curly quote"),
    ('{"source":\u00a0"1"}', None, 400, "no-break space"),
    ("{'source': '1'}", None, 400, "double quotes"),
    ("{source: 1 print}", None, 400, "the shell"),
    ('{"source": "\\é"}', None, 400, "invalid escape"),
    ('{"source": "\\ud800"}', None, 400, "Unicode"),
    ('{"\\u0000": 1}', None, 400, "NUL"),
    ('{"stack": [1e999]}', None, 400, '"inf"'),
    ("[]", "application/json", 400, "must be an object"),
    ("", "application/json", 400, "empty"),
    ("1", "text/plain; charset=koi8-r", 415, "koi8-r"),
    ("--b\r\n", "multipart/form-data; boundary=b", 400, "cut short"),
    ("1", "application/xml", 415, "application/xml"),
])
def test_what_cannot_be_read_is_explained(daemon, body, content_type, status, words):
    response = post(daemon, body, content_type)
    assert response.status == status and words in response.json["detail"]


@pytest.mark.parametrize("data, read", [
    *((("\ufeff" + "é😀 12\r\n").encode(codec), "é😀 12".encode())
      for codec in ("utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be")),
    (("a" * 200).encode("utf-16") + b"\x00\xd8b\0c", ("a" * 200 + "\ufffdb\ufffd").encode()),
    (b"\xff\xfe\x01\0\rb", b"\xff\xfe\x01\0\rb"),
    (b"\xfe\xff\xdc\x01abcd", b"\xfe\xff\xdc\x01abcd"),
    (b"\xffa\0\rb", b"\xffa\0\rb"),
])
def test_stdin_is_converted_only_if_it_is_wide_text_with_a_mark(daemon, data, read):
    result = daemon.run("readline print", stdin={"base64": base64.b64encode(data).decode()})
    assert (base64.b64decode(result.get("output_base64", "")) or result["output"].encode()) == read


@pytest.mark.parametrize("source, stack", [
    ("1", [1]),
    ("0 [ read + eof 0 = ] while", [1234567 * 600_000]),
])
def test_large_input_needs_little_memory(daemon, source, stack):
    result = daemon.run(source, stdin="1234567\n" * 600_000, limits={"memory_bytes": 65536})
    assert (result["status"], result["stack"]) == ("ok", stack)


@pytest.mark.parametrize("value, words", [
    ("[" * 100_000, "nested"),
    ("[" + "{}," * 2_000_000, "arrays and objects"),
    ("[" + "0," * 4_000_000, "values"),
], ids=["deep", "objects", "numbers"])
def test_json_built_to_swell_is_refused_unparsed(daemon, value, words):
    problem = post(daemon, '{"source": "\\\\", "stack": ' + value).json
    assert problem["status"] == 400 and words in problem["detail"]


def test_brackets_inside_strings_do_not_count(daemon):
    source = '"\\"" ' + "[ " * 200_000 + "] " * 200_000
    assert daemon.run(source)["status"] == "ok"


def test_a_stack_of_a_million_is_taken(daemon):
    assert daemon.run("+", stack=[1] * 1_000_000, limits={"stack_bytes": 5})["stack"] == [1, 2]
