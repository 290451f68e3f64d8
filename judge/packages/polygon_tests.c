/* The tests and groups of a Polygon package. */
#include "judge/packages/cases.h"
#include "judge/packages/files.h"
#include "judge/packages/layout.h"
#include "judge/packages/polygon.h"
#include "judge/packages/xml_file.h"

#include <stdio.h>

typedef struct {
    Loader *loader;
    const json_t *element, *tests;
    size_t count;
} Testset;

/* Fills in a pattern such as "tests/%02d.a". */
static Path test_path(const Testset *testset, const char *tag, const char *usual, size_t number)
{
    Bytes pattern = xml_text(xml_child(testset->element, tag));
    if (!pattern.size)
        pattern = bytes_of(usual);
    size_t start = bytes_find(pattern, 0, '%'), end = bytes_find(pattern, start, 'd');
    int width =
        end < pattern.size && is_digit(pattern.data[end - 1]) ? pattern.data[end - 1] - '0' : 0;
    Path path;
    snprintf(path.text, sizeof path.text, "%.*s%0*zu%s", (int)start, pattern.data, width, number,
             pattern.data + end + (end < pattern.size));
    return path;
}

static double points_of(const json_t *test)
{
    double points;
    return read_number(xml_attribute(test, "points"), &points) && points > 0 && points < 1e9
               ? points
               : 0;
}

static bool add_test(const Testset *testset, size_t index, size_t group)
{
    Loader *loader = testset->loader;
    const json_t *element = json_array_get(testset->tests, index);
    Path input = test_path(testset, "input-path-pattern", "tests/%02d", index + 1);
    Path answer = test_path(testset, "answer-path-pattern", "tests/%02d.a", index + 1);
    const char *absent = !path_exists(loader, input.text)    ? input.text
                         : !path_exists(loader, answer.text) ? answer.text
                                                             : NULL;
    if (absent)
        return loader_fail(loader, absent,
                           "is missing; download Polygon's full package, which has every test");
    Case test = {.name = last_part(bytes_of(input.text)),
                 .points = loader->problem->is_scored ? points_of(element) : 1,
                 .group = group,
                 .is_secret = !bytes_are(xml_attribute(element, "sample"), "true")};
    return loader_add_case(loader, test, &loader->checking,
                           &(Member){.input = input.text, .answer = answer.text});
}

static const json_t *group_named(const Testset *testset, Bytes name)
{
    const json_t *groups = xml_children(xml_child(testset->element, "groups"), "group");
    for (size_t i = 0; i < json_array_size(groups); i++)
        if (bytes_equal(xml_attribute(json_array_get(groups, i), "name"), name))
            return json_array_get(groups, i);
    return NULL;
}

static bool add_requirements(Loader *loader, const json_t *element, Group *group)
{
    const json_t *list = xml_children(xml_child(element, "dependencies"), "dependency");
    size_t *required = loader_allocate(loader, json_array_size(list), sizeof *required);
    for (size_t i = 0; required && i < json_array_size(list); i++) {
        Bytes name = xml_attribute(json_array_get(list, i), "group");
        if (!loader_find_group(loader, name, &required[group->required_count++]))
            return loader_fail(loader, POLYGON_MANIFEST,
                               "group %.*s depends on %.*s, which is not an earlier group",
                               QUOTED(group->name), QUOTED(name));
    }
    group->required = required;
    return required;
}

static Bytes group_of(const Testset *testset, size_t index)
{
    return testset->loader->problem->is_scored
               ? xml_attribute(json_array_get(testset->tests, index), "group")
               : bytes_of("");
}

/* A group's tests run together, from where its first one stands. */
static bool add_group(const Testset *testset, size_t first)
{
    Loader *loader = testset->loader;
    Group group = {.name = group_of(testset, first)};
    size_t index;
    if (loader_find_group(loader, group.name, &index))
        return true;
    const json_t *element = group_named(testset, group.name);
    if (bytes_are(xml_attribute(element, "points-policy"), "complete-group"))
        group.aggregation = AGGREGATE_ALL_OR_NOTHING;
    bool good = add_requirements(loader, element, &group) && loader_add_group(loader, group);
    for (size_t i = first; good && i < testset->count; i++) {
        if (bytes_equal(group_of(testset, i), group.name)) {
            good = add_test(testset, i, index);
            loader_group(loader, index)->case_count++;
            loader_group(loader, index)->worth += points_of(json_array_get(testset->tests, i));
        }
    }
    if (good && !loader_group(loader, index)->worth)
        loader_group(loader, index)->worth = points_of(element);
    return good;
}

bool load_polygon_tests(Loader *loader, const json_t *element)
{
    Testset testset = {loader, element, xml_children(xml_child(element, "tests"), "test"), 0};
    double stated = 0;
    testset.count = json_array_size(testset.tests);
    if (read_number(xml_text(xml_child(element, "test-count")), &stated) &&
        stated > (double)testset.count)
        testset.count = stated > MAX_PROBLEM_CASES ? MAX_PROBLEM_CASES + 1 : (size_t)stated;
    for (size_t i = 0; i < testset.count; i++) {
        const json_t *test = json_array_get(testset.tests, i);
        loader->problem->is_scored |=
            points_of(test) || points_of(group_named(&testset, xml_attribute(test, "group")));
    }
    bool good = loader_add_group(loader, (Group){0});
    for (size_t i = 0; good && i < testset.count; i++)
        good = group_of(&testset, i).size ? add_group(&testset, i) : add_test(&testset, i, 0);
    if (good)
        loader_group(loader, 0)->case_count = loader_case_count(loader);
    return good && (testset.count || loader_fail(loader, POLYGON_MANIFEST, "lists no tests"));
}
