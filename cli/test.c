/* jeru test PROGRAM... PROBLEM, and jeru test DIR */
#include "cli/commands.h"
#include "cli/grading/programs.h"
#include "cli/grading/report.h"
#include "cli/show/message.h"

#include <stdlib.h>

static bool refuse_many(const char *path, const Locations *locations)
{
    Buffer names = {0};
    for (size_t i = 0; i < locations->count; i++)
        buffer_format(&names, "%s%s", i ? ", " : "", locations->items[i].name.data);
    complain("%s holds several problems; name one of them: %.*s", path, (int)names.size,
             buffer_bytes(&names).data);
    buffer_free(&names);
    return false;
}

static bool load_only_problem(Problem *problem, const Options *options)
{
    const char *path = options->operands[options->operand_count - 1];
    Locations locations;
    bool good = find_problems(&locations, path, PLAIN_FOLDERS_JOIN) &&
                (locations.count == 1 || refuse_many(path, &locations)) &&
                (options->operand_count > 1 || !locations.items[0].is_package ||
                 complain("%s is a package: name a program before it, or use jeru check", path)) &&
                load_problem(problem, &locations.items[0], options);
    locations_free(&locations);
    return good;
}

/* One of many that cannot be graded does not stop the others. */
static bool grade_program(Report *report, const Problem *problem, const Suite *suite,
                          const char *path)
{
    Options options = *report->options;
    options.program_path = path;
    Program program;
    Trial trial = {&options, problem, suite, &program,
                   .shows_progress = report->shows_text && !report->is_of_many};
    Refusal refusal = {.detail = "the program cannot be read"};
    Grade grade = {0};
    bool good = report->is_of_many;
    if (program_load(&program, &options) && (trial_is_admitted(&trial, &refusal) ||
                                             complain("%s: its %s", program.name, refusal.detail)))
        good = trial_run(&trial, &grade) && report_add(report, &trial, &grade);
    else
        report_add_trouble(report, path, refusal.detail);
    grade_close(&grade);
    program_free(&program);
    return good;
}

static bool grade_on_all_cases(Report *report, const Problem *problem, const ProgramList *programs)
{
    bool good = true;
    for (size_t i = 0; good && i < programs->count; i++)
        good = grade_program(report, problem, &problem->suite, program_list_path(programs, i));
    return good;
}

static bool find_owners(const Suite *all, const ProgramList *programs, const char *folder,
                        size_t *owners)
{
    for (size_t i = 0; i < all->case_count; i++) {
        owners[i] = program_list_owner(programs, folder, all->cases[i].name);
        if (owners[i] == programs->count)
            return complain("%s: the case %s is for no one program; name it after its program, as "
                            "sum.1.in is after sum.jeru",
                            folder, all->cases[i].name.data);
    }
    return true;
}

static bool grade_on_own_cases(Report *report, const Problem *problem, const ProgramList *programs)
{
    const Suite *all = &problem->suite;
    size_t *owners = calloc(all->case_count, sizeof *owners);
    Case *cases = calloc(all->case_count, sizeof *cases);
    bool good = owners && cases;
    if (!good)
        complain("out of memory");
    good = good && find_owners(all, programs, report->options->operands[0], owners);
    for (size_t i = 0; good && i < programs->count; i++) {
        Group group = {0};
        for (size_t j = 0; j < all->case_count; j++)
            if (owners[j] == i)
                cases[group.case_count++] = all->cases[j];
        Suite suite = {all->name, cases, group.case_count, &group, 1, .checker = all->checker};
        if (suite.case_count)
            good = grade_program(report, problem, &suite, program_list_path(programs, i));
        else
            complain("warning: %s has no cases, and is not run", program_list_path(programs, i));
    }
    free(owners);
    free(cases);
    return good;
}

static int run_tests(const Options *options, const Problem *problem, const ProgramList *programs)
{
    bool is_of_many = options->operand_count != 2 || is_folder(options->operands[0]);
    Report report;
    bool good = report_open(&report, options, is_of_many) &&
                (options->operand_count == 1 ? grade_on_own_cases
                                             : grade_on_all_cases)(&report, problem, programs) &&
                report_finish(&report, problem->suite.name);
    report_close(&report);
    if (!good || report.trouble_count)
        return EXIT_TROUBLE;
    return report.accepted_count == report.count ? 0 : EXIT_PROGRAM_FAILED;
}

int test_command(const Options *options)
{
    ProgramList programs = {0};
    Problem problem = {0};
    bool is_ready = load_only_problem(&problem, options);
    for (size_t i = 0; is_ready && (i == 0 || i + 1 < options->operand_count); i++)
        is_ready = program_list_add(&programs, options->operands[i]);
    int code = is_ready ? run_tests(options, &problem, &programs) : EXIT_TROUBLE;
    problem_free(&problem);
    program_list_free(&programs);
    return code;
}
