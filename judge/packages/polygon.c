/* A Polygon package's limits and checker. */
#include "judge/packages/polygon.h"
#include "judge/packages/files.h"
#include "judge/packages/layout.h"
#include "judge/packages/limits.h"
#include "judge/packages/parts.h"
#include "judge/packages/validator.h"
#include "judge/packages/xml_file.h"

#define TOKENS(...)                         \
    {                                       \
        .mode = COMPARE_TOKENS, __VA_ARGS__ \
    }
#define WITHIN(error) TOKENS(.has_absolute = true, .absolute = (error))
#define NEAR(error) \
    TOKENS(.has_absolute = true, .has_relative = true, .absolute = (error), .relative = (error))

/* Polygon's standard checkers, which need no program. */
static const struct {
    const char *name;
    Comparison comparison;
} standard_checkers[] = {
    {"std::wcmp.cpp", TOKENS(.is_case_sensitive = true)},
    {"std::ncmp.cpp", TOKENS(.is_case_sensitive = true)},
    {"std::icmp.cpp", TOKENS(.is_case_sensitive = true)},
    {"std::hcmp.cpp", TOKENS(.is_case_sensitive = true)},
    {"std::yesno.cpp", TOKENS(.is_case_sensitive = false)},
    {"std::nyesno.cpp", TOKENS(.is_case_sensitive = false)},
    {"std::fcmp.cpp", {.mode = COMPARE_LINES}},
    {"std::lcmp.cpp", {.mode = COMPARE_LINES}},
    {"std::acmp.cpp", WITHIN(1.5e-6)},
    {"std::rcmp.cpp", WITHIN(1.5e-6)},
    {"std::rncmp.cpp", WITHIN(1.5e-5)},
    {"std::dcmp.cpp", NEAR(1e-6)},
    {"std::rcmp4.cpp", NEAR(1e-4)},
    {"std::rcmp6.cpp", NEAR(1e-6)},
    {"std::rcmp9.cpp", NEAR(1e-9)},
};

static bool add_source(Loader *loader, const char *path, Buffer *files)
{
    File file;
    return !path[0] || !path_exists(loader, path) ||
           (loader_keep(loader, last_part(bytes_of(path)), &file.name) &&
            read_bytes(loader, path, &file.content) &&
            loader_append(loader, files, &file, sizeof file));
}

static bool load_checker(Loader *loader, const json_t *problem)
{
    Validator *validator = &loader->problem->validator;
    const json_t *checker = xml_child(problem, "assets/checker");
    const json_t *interactor = xml_child(problem, "assets/interactor");
    loader->checking.comparison = standard_checkers[0].comparison;
    if (validator->asked_in || (!checker && !interactor))
        return true;
    for (size_t i = 0; !interactor && i < sizeof standard_checkers / sizeof *standard_checkers;
         i++) {
        if (bytes_are(xml_attribute(checker, "name"), standard_checkers[i].name)) {
            loader->checking.comparison = standard_checkers[i].comparison;
            return true;
        }
    }
    Buffer files = {0};
    const json_t *source = xml_child(interactor ? interactor : checker, "source");
    bool good = ask_for_validator(loader, POLYGON_MANIFEST, interactor) &&
                add_source(loader, xml_attribute(source, "path").data, &files) &&
                add_source(loader, "files/testlib.h", &files);
    validator->protocol = PROTOCOL_TESTLIB;
    validator->file_count = files.size / sizeof(File);
    validator->files = loader_keep_buffer(loader, &files);
    return good && validator->files;
}

static bool load_limits(Loader *loader, const json_t *testset)
{
    Field memory = {.name = "memory-limit",
                    .value = json_object_get(xml_child(testset, "memory-limit"), "<")};
    return load_time_limit(loader, POLYGON_MANIFEST, xml_text(xml_child(testset, "time-limit")),
                           1e-3) &&
           (apply_limit(loader, POLYGON_MANIFEST, memory, LIMIT_MEMORY_BYTES, 1) ||
            loader_fail(loader, POLYGON_MANIFEST, "%s", loader->scratch.refusal.detail));
}

static bool load_judging(Loader *loader, const json_t *judging)
{
    const json_t *testsets = xml_children(judging, "testset"), *testset = NULL;
    for (size_t i = 0; i < json_array_size(testsets); i++)
        if (!testset || bytes_are(xml_attribute(json_array_get(testsets, i), "name"), "tests"))
            testset = json_array_get(testsets, i);
    if (!ONE_OF(xml_attribute(judging, "run-count"), "", "1"))
        return loader_fail(loader, POLYGON_MANIFEST, "runs a program twice or more, " CANNOT_JUDGE);
    if (!ONE_OF(xml_attribute(judging, "input-file"), "", "stdin") ||
        !ONE_OF(xml_attribute(judging, "output-file"), "", "stdout"))
        loader_warn(loader, POLYGON_MANIFEST,
                    "names files for input and output, but programs here use the standard streams");
    bool lists_tests = xml_child(testset, "tests/test") || xml_child(testset, "test-count");
    return load_limits(loader, testset) &&
           (lists_tests ? load_polygon_tests(loader, testset) : load_plain_cases(loader));
}

bool load_polygon(Loader *loader)
{
    json_t *document;
    bool good = read_xml(loader, POLYGON_MANIFEST, &document);
    const json_t *problem = xml_child(document, "problem");
    good = good && load_checker(loader, problem) &&
           load_judging(loader, xml_child(problem, "judging"));
    loader->is_lenient = true;
    if (good)
        load_polygon_statements(loader, problem);
    loader->is_lenient = false;
    json_decref(document);
    return good;
}
