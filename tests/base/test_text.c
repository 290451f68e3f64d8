#include "base/base64.h"
#include "base/integer_text.h"
#include "base/json_text.h"
#include "base/spelling.h"
#include "base/utf8.h"
#include "tests/interp/suites.h"

#define COUNT(array) (int)(sizeof(array) / sizeof *(array))

START_TEST(every_code_point_but_the_surrogates_reads_back)
{
    for (int32_t code_point = 0; code_point <= 0x110000; code_point++) {
        char room[UTF8_MAX_SIZE];
        Bytes text = {room, utf8_encode((uint32_t)code_point, room)};
        size_t offset = 0;
        bool allowed = code_point < 0xD800 || (code_point > 0xDFFF && code_point < 0x110000);
        REQUIRE(utf8_next(text, &offset) == (allowed ? code_point : NOT_UTF8), "U+%X", code_point);
    }
}
END_TEST

static const char *const json_strings[][2] = {
    {"a\"\\\n\x01", "\"a\\\"\\\\\\n\\u0001\""},
    {"\xC3\xA9", "\"\xC3\xA9\""},
    {"cut \xE2\x82", "\"cut " UTF8_REPLACEMENT "\""},
    {"\xC0\x80", "\"" UTF8_REPLACEMENT UTF8_REPLACEMENT "\""},
};

START_TEST(json_strings_are_escaped_and_mended)
{
    Buffer json = {0};
    Bytes text = bytes_of(json_strings[_i][0]);
    ck_assert_int_eq(json_add_string(&json, text), utf8_is_valid(text));
    ck_assert(bytes_are(buffer_bytes(&json), json_strings[_i][1]));
    buffer_free(&json);
}
END_TEST

static const char *const base64_texts[][2] = {
    {"YQ==", "a"},    {"YQ", "a"}, {"YW\r\nI=\n", "ab"}, {"Pz8_", "???"}, {"", ""},
    {"YQ==YQ", NULL}, {"Y", NULL}, {"Y*Q=", NULL},       {"=", NULL},
};

START_TEST(base64_may_be_wrapped_or_unpadded_but_not_broken)
{
    Buffer bytes = {0};
    size_t bad_offset;
    const char *expected = base64_texts[_i][1];
    ck_assert_int_eq(base64_decode(&bytes, bytes_of(base64_texts[_i][0]), &bad_offset), !!expected);
    ck_assert(!expected || bytes_are(buffer_bytes(&bytes), expected));
    buffer_free(&bytes);
}
END_TEST

START_TEST(integers_are_read_up_to_the_ends_of_their_range)
{
    int64_t value = 0;
    char room[INTEGER_TEXT_SIZE];
    ck_assert(integer_from_text(integer_text(INT64_MIN, room), &value) && value == INT64_MIN);
    ck_assert(integer_from_text(bytes_of("+9223372036854775807"), &value) && value == INT64_MAX);
    ck_assert(!integer_from_text(bytes_of("9223372036854775808"), &value));
    ck_assert(!integer_from_text(bytes_of("-9223372036854775809"), &value));
    ck_assert(!integer_from_text(bytes_of("-"), &value));
}
END_TEST

static const char *const misspellings[][2] = {
    {"prnit", "print"}, {"PRINT", "print"}, {"swap", "swaptop"}, {"zebra", ""}};

START_TEST(the_nearest_name_is_suggested_only_if_it_is_near)
{
    Spelling spelling = {.written = bytes_of(misspellings[_i][0])};
    spelling_consider(&spelling, bytes_of("pop"));
    spelling_consider(&spelling, bytes_of("print"));
    spelling_consider(&spelling, bytes_of("swaptop"));
    ck_assert(bytes_are(spelling.best, misspellings[_i][1]));
}
END_TEST

TCase *text_tests(void)
{
    TCase *tests = tcase_create("text");
    tcase_add_test(tests, every_code_point_but_the_surrogates_reads_back);
    tcase_add_loop_test(tests, json_strings_are_escaped_and_mended, 0, COUNT(json_strings));
    tcase_add_loop_test(tests, base64_may_be_wrapped_or_unpadded_but_not_broken, 0,
                        COUNT(base64_texts));
    tcase_add_test(tests, integers_are_read_up_to_the_ends_of_their_range);
    tcase_add_loop_test(tests, the_nearest_name_is_suggested_only_if_it_is_near, 0,
                        COUNT(misspellings));
    return tests;
}
