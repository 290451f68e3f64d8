// A small class, for the tests of the student's and the teacher's way.
import assert from "node:assert/strict";

export const TEACHER = "the-teachers-token-0123456789";
export const ZOE = "zoes+token/0123456789=";
export const MARKUP = "the-other-token-0123456789";
export const MARKUP_NAME = "<b>O'Neil, =A1 & co/";

function problem(id, title, schedule, factor) {
  return {
    [`${id}/problem.yaml`]: `name: ${title}\n`,
    [`${id}/jeru.yaml`]: `limits: {steps: 5000}\n${schedule}\n`,
    [`${id}/statement/problem.en.md`]: `Read an integer, and print ${factor} times that.\n`,
    [`${id}/data/sample/1.in`]: "2\n",
    [`${id}/data/sample/1.ans`]: `${2 * factor}\n`,
    [`${id}/data/secret/1.in`]: "21\r\n",
    [`${id}/data/secret/1.ans`]: `${21 * factor}\n`,
  };
}

/** The daemon's flags, for a class with this many more students and problems. */
export function course({ students = 0, problems = 0, flags = [] } = {}) {
  const pupils = Array.from({ length: students }, (_, i) => `Pupil ${i + 1} the-token-of-pupil-${i + 1}`);
  const drills = Array.from({ length: problems }, (_, i) => problem(`x${100 + i}`, `Drill ${i + 1}`, "", i));
  return (daemon) => [
    ...daemon.withProblems(Object.assign(
      problem("double", "Double", "closes: 2999-01-01T12:00:00Z", 2),
      problem("future", "Future", "opens: 2999-01-01T12:00:00Z", 4),
      problem("triple", "Triple", "closes: 2001-01-01T12:00:00Z", 3),
      ...drills,
    )),
    "--token-file",
    daemon.write("tokens", [`Zoë Lee ${ZOE}`, `${MARKUP_NAME} ${MARKUP}`, ...pupils].join("\n")),
    "--admin-token-file",
    daemon.write("teachers", `Teacher ${TEACHER}\n`),
    ...flags,
  ];
}

export async function ask(daemon, token, path, body) {
  const headers = { "Authorization": `Bearer ${token}`, "Content-Type": "application/json" };
  const options = body && { method: "POST", body: JSON.stringify(body) };
  const response = await fetch(`${daemon.url}/${path}`, { headers, ...options });
  assert.ok(response.ok, `${path}: ${response.status}`);
  return response.json();
}

export function handIn(daemon, token, id, source) {
  return ask(daemon, token, `problems/${id}/attempts`, { source });
}
