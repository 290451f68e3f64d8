openapi: 3.1.0
info:
  title: Jeru
  version: 0.1.0
  summary: Runs programs in five stack languages, each in a fresh sandbox, under exact limits.
  description: >-
    The same request gives the same response on any machine under any load, `time_ms` and
    `time_limit` aside. A field set to `null` counts as absent. Routes marked with a token need one
    only when the daemon runs with `--token-file`. Every response has an `X-Request-Id` header.
servers:
  - url: http://localhost:8080
tags:
  - name: Run
    description: One program, one run.
  - name: Grade
    description: One program, many cases.
  - name: Class
    description: Attempts that are handed in and kept. A teacher has a token from `--admin-token-file`.
  - name: Service
    description: What the service offers, and how it is.
  - name: Piston
    description: Piston's API, version 2.
  - name: Judge0
    description: Judge0 CE's API, version 1.13.1. A trailing slash is accepted.
paths:
  /run:
    post:
      tags: [Run]
      operationId: run
      summary: Run a program
      description: >-
        The body is JSON under `application/json`, and the program itself under `text/plain`. Under
        curl's default type, or none, it is JSON if it starts with `{` and the query names no
        `language`. With a bare program, the query carries the other fields. On every route, a body may
        have a `Content-Encoding` of `gzip` or `deflate`.
      security:
        - {}
        - bearer: []
      parameters:
        - $ref: "#/components/parameters/fail"
        - $ref: "#/components/parameters/language"
        - name: stdin
          in: query
          schema: {type: string}
        - name: seed
          in: query
          schema: {type: integer, minimum: 0}
        - name: steps
          in: query
          schema: {type: integer, minimum: 0}
        - name: memory_bytes
          in: query
          schema: {type: integer, minimum: 0}
        - name: time_ms
          in: query
          schema: {type: integer, minimum: 0}
        - name: output_bytes
          in: query
          schema: {type: integer, minimum: 0}
        - name: stack_bytes
          in: query
          schema: {type: integer, minimum: 0}
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/RunRequest"
            example:
              source: 2 3 + print
          text/plain:
            schema: {type: string}
            example: 2 3 + print
          multipart/form-data:
            schema: {$ref: "#/components/schemas/Form"}
      responses:
        "200":
          description: The run took place, whatever its `status`.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/RunResult"
        "422":
          description: With `fail=true`, a run that is not `ok`.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/RunResult"
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "415": {$ref: "#/components/responses/WrongType"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
  /run/live:
    get:
      tags: [Run]
      operationId: runLive
      summary: Run a program that talks, over a WebSocket
      description: >-
        Messages are JSON. The client sends a `RunRequest`, which may have a `token`, and then any
        number of `LiveInput`. The server sends `LiveOutput`, and closes after a result or a refusal.
      security:
        - {}
        - bearer: []
      responses:
        "101":
          description: The WebSocket is open.
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "426":
          description: The request is not a WebSocket's handshake.
          content:
            application/problem+json:
              schema: {$ref: "#/components/schemas/Refusal"}
        "503": {$ref: "#/components/responses/Unavailable"}
  /grade:
    post:
      tags: [Grade]
      operationId: grade
      summary: Grade a program on the cases in the request
      description: >-
        Each case runs in a fresh worker, and expected answers never enter one.
      security:
        - {}
        - bearer: []
      parameters:
        - $ref: "#/components/parameters/fail"
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/GradeRequest"}
          multipart/form-data:
            schema: {$ref: "#/components/schemas/Form"}
      responses:
        "200":
          description: The grade took place, whatever its `verdict`. JUnit XML if `Accept` asks for XML.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/GradeResult"}
            application/xml:
              schema: {type: string}
        "422":
          description: With `fail=true`, a grade that is not `accepted`.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/GradeResult"}
            application/xml:
              schema: {type: string}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "415": {$ref: "#/components/responses/WrongType"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
  /problems:
    get:
      tags: [Grade]
      operationId: listProblems
      summary: List the server's problems
      security:
        - {}
        - bearer: []
      responses:
        "200":
          description: In order of id; empty without `--problems`.
          content:
            application/json:
              schema: {type: array, items: {$ref: "#/components/schemas/Problem"}}
        "401": {$ref: "#/components/responses/Unauthorized"}
  /problems/{id}:
    get:
      tags: [Grade]
      operationId: showProblem
      summary: Show a problem with its statement and samples
      security:
        - {}
        - bearer: []
      parameters:
        - $ref: "#/components/parameters/problemId"
        - name: statement_language
          in: query
          description: One of `statement_languages`. The default is English, else the first.
          schema: {type: string}
      responses:
        "200":
          description: The problem.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Problem"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "404": {$ref: "#/components/responses/NotFound"}
  /problems/{id}/statement-file:
    get:
      tags: [Grade]
      operationId: showStatementFile
      summary: Fetch a picture or the PDF of a problem's statement
      security:
        - {}
        - bearer: []
      parameters:
        - $ref: "#/components/parameters/problemId"
        - name: name
          in: query
          required: true
          description: One of `statement_files`.
          schema: {type: string}
      responses:
        "200":
          description: The file.
          content:
            image/png:
              schema: {type: string}
            image/jpeg:
              schema: {type: string}
            image/gif:
              schema: {type: string}
            image/webp:
              schema: {type: string}
            image/svg+xml:
              schema: {type: string}
            application/pdf:
              schema: {type: string}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "404": {$ref: "#/components/responses/NotFound"}
  /problems/{id}/grade:
    post:
      tags: [Grade]
      operationId: gradeProblem
      summary: Grade a program on a problem's samples and secret cases
      description: >-
        Of a secret case the answer has the name, the verdict and the costs, or less by `feedback`.
      security:
        - {}
        - bearer: []
      parameters:
        - $ref: "#/components/parameters/problemId"
        - $ref: "#/components/parameters/fail"
        - $ref: "#/components/parameters/language"
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Solution"}
          multipart/form-data:
            schema: {$ref: "#/components/schemas/Form"}
          text/plain:
            schema: {type: string}
      responses:
        "200":
          description: The grade took place, whatever its `verdict`. JUnit XML if `Accept` asks for XML.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/GradeResult"}
            application/xml:
              schema: {type: string}
        "422":
          description: With `fail=true`, a grade that is not `accepted`.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/GradeResult"}
            application/xml:
              schema: {type: string}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "415": {$ref: "#/components/responses/WrongType"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
  /me:
    get:
      tags: [Class]
      operationId: getMe
      summary: Say who is asking
      security:
        - {}
        - bearer: []
      responses:
        "200":
          description: The user, and how the class is set up.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Me"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
  /problems/{id}/attempts:
    post:
      tags: [Class]
      operationId: handIn
      summary: Store a program as an attempt, and grade it
      security:
        - {}
        - bearer: []
      parameters:
        - $ref: "#/components/parameters/problemId"
        - $ref: "#/components/parameters/fail"
        - $ref: "#/components/parameters/language"
        - name: wait
          in: query
          description: With `false`, answer 202 as soon as it is stored.
          schema: {type: boolean, default: true}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Solution"}
          multipart/form-data:
            schema: {$ref: "#/components/schemas/Form"}
          text/plain:
            schema: {type: string}
      responses:
        "201":
          description: It is handed in and graded, whatever its `verdict`.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/GradedAttempt"}
        "202":
          description: It is handed in, and will be graded. Read it at its `Location`.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/AttemptSummary"}
        "422":
          description: With `fail=true`, it is handed in and not `accepted`.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/GradedAttempt"}
        "409":
          description: It is not handed in, as it would pass what a student may keep.
          content:
            application/problem+json:
              schema: {$ref: "#/components/schemas/Refusal"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "413": {$ref: "#/components/responses/TooLarge"}
        "415": {$ref: "#/components/responses/WrongType"}
        "429": {$ref: "#/components/responses/RateLimited"}
        "503": {$ref: "#/components/responses/Unavailable"}
  /attempts:
    get:
      tags: [Class]
      operationId: listAttempts
      summary: List one's own attempts, or for a teacher everyone's, newest first
      security:
        - {}
        - bearer: []
      parameters:
        - $ref: "#/components/parameters/ofUser"
        - $ref: "#/components/parameters/ofProblem"
        - name: limit
          in: query
          description: The size of a page.
          schema: {type: integer, minimum: 1, maximum: 200, default: 50}
        - name: before
          in: query
          description: Only attempts with a lower id.
          schema: {type: integer, minimum: 1}
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/AttemptPage"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "503": {$ref: "#/components/responses/Unavailable"}
    delete:
      tags: [Class]
      operationId: deleteAttempts
      summary: Delete all that is stored of a student (teachers)
      security:
        - bearer: []
      parameters:
        - name: user
          in: query
          required: true
          description: The student.
          schema: {type: string}
      responses:
        "200":
          description: How many attempts there were.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Deletion"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "503": {$ref: "#/components/responses/Unavailable"}
  /attempts/{id}:
    get:
      tags: [Class]
      operationId: getAttempt
      summary: Show an attempt with its source, and to a teacher the details of secret cases
      security:
        - {}
        - bearer: []
      parameters:
        - name: id
          in: path
          required: true
          schema: {type: integer}
      responses:
        "200":
          description: The attempt.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Attempt"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "503": {$ref: "#/components/responses/Unavailable"}
  /results:
    get:
      tags: [Class]
      operationId: getResults
      summary: Show one's own marks, or to a teacher every student's
      security:
        - {}
        - bearer: []
      responses:
        "200":
          description: CSV if `Accept` asks for it.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Results"}
            text/csv:
              schema: {type: string}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "503": {$ref: "#/components/responses/Unavailable"}
  /leaderboard:
    get:
      tags: [Class]
      operationId: getLeaderboard
      summary: Rank the students by score, and then by fewest steps
      security:
        - {}
        - bearer: []
      responses:
        "200":
          description: For a student, only with `--leaderboard`.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Leaderboard"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "503": {$ref: "#/components/responses/Unavailable"}
  /sources:
    get:
      tags: [Class]
      operationId: getSources
      summary: Download the students' programs (teachers)
      security:
        - bearer: []
      parameters:
        - $ref: "#/components/parameters/ofUser"
        - $ref: "#/components/parameters/ofProblem"
        - name: all
          in: query
          description: Every attempt, and not just those that count.
          schema: {type: boolean, default: false}
      responses:
        "200":
          description: A folder for each student.
          content:
            application/zip:
              schema: {type: string, format: binary}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "503": {$ref: "#/components/responses/Unavailable"}
  /problems/{id}/case:
    get:
      tags: [Class]
      operationId: getCase
      summary: Show any case of a problem (teachers)
      security:
        - bearer: []
      parameters:
        - $ref: "#/components/parameters/problemId"
        - name: name
          in: query
          required: true
          description: As in a grade, such as `secret/01`.
          schema: {type: string}
      responses:
        "200":
          description: The case.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/ProblemCase"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "503": {$ref: "#/components/responses/Unavailable"}
  /problems/{id}/regrade:
    post:
      tags: [Class]
      operationId: startRegrade
      summary: Grade every attempt at a problem again, in the background (teachers)
      security:
        - bearer: []
      parameters:
        - $ref: "#/components/parameters/problemId"
      responses:
        "202":
          description: It has begun, or was running already.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Regrade"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "503": {$ref: "#/components/responses/Unavailable"}
    get:
      tags: [Class]
      operationId: getRegrade
      summary: Show the progress of a problem's latest regrade (teachers)
      security:
        - bearer: []
      parameters:
        - $ref: "#/components/parameters/problemId"
        - name: after
          in: query
          description: Only changes to attempts with a higher id.
          schema: {type: integer, minimum: 1}
      responses:
        "200":
          description: The progress, with up to 1,000 changes.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Regrade"}
        "400": {$ref: "#/components/responses/BadRequest"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "503": {$ref: "#/components/responses/Unavailable"}
  /languages:
    get:
      tags: [Service]
      operationId: listLanguages
      summary: List the languages
      responses:
        "200":
          description: The five languages, by id.
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: "#/components/schemas/Language"
  /limits:
    get:
      tags: [Service]
      operationId: showLimits
      summary: Show this server's defaults and ceilings
      responses:
        "200":
          description: The limits.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/ServerLimits"
  /healthz:
    get:
      tags: [Service]
      operationId: checkHealth
      summary: Check that the daemon is alive
      responses:
        "200": {$ref: "#/components/responses/Well"}
  /readyz:
    get:
      tags: [Service]
      operationId: checkReadiness
      summary: Check that the daemon takes work
      responses:
        "200": {$ref: "#/components/responses/Well"}
        "503": {$ref: "#/components/responses/Unavailable"}
  /metrics:
    get:
      tags: [Service]
      operationId: showMetrics
      summary: Show Prometheus metrics
      security:
        - {}
        - bearer: []
      responses:
        "200":
          description: Series whose names start with `jerud_`.
          content:
            text/plain:
              schema: {type: string}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
  /:
    get:
      tags: [Service]
      operationId: showPlayground
      summary: Show the playground
      responses:
        "200":
          description: The page.
          content:
            text/html:
              schema: {type: string}
  /playground/{version}/{name}:
    get:
      tags: [Service]
      operationId: showAsset
      summary: Fetch one of the playground's files
      description: The names are the page's own affair, and change between releases.
      parameters:
        - name: version
          in: path
          required: true
          schema: {type: string}
        - name: name
          in: path
          required: true
          schema: {type: string}
      responses:
        "200":
          description: The file, which may be cached for good.
        "404": {$ref: "#/components/responses/NotFound"}
  /playground/{version}/{folder}/{name}:
    get:
      tags: [Service]
      operationId: showAssetInFolder
      summary: Fetch one of the playground's files from a folder
      parameters:
        - name: version
          in: path
          required: true
          schema: {type: string}
        - name: folder
          in: path
          required: true
          schema: {type: string}
        - name: name
          in: path
          required: true
          schema: {type: string}
      responses:
        "200":
          description: The file, which may be cached for good.
        "404": {$ref: "#/components/responses/NotFound"}
  /reference:
    get:
      tags: [Service]
      operationId: showReference
      summary: Show this description as a page
      responses:
        "200":
          description: The page.
          content:
            text/html:
              schema: {type: string}
  /openapi.yaml:
    get:
      tags: [Service]
      operationId: showDescription
      summary: Show this description
      responses:
        "200":
          description: This file.
          content:
            application/yaml:
              schema: {type: string}
  /api/v2/runtimes:
    get:
      tags: [Piston]
      operationId: listRuntimes
      summary: List the runtimes
      responses:
        "200":
          description: One for each language.
          content:
            application/json:
              schema: {type: array, items: {$ref: "#/components/schemas/PistonRuntime"}}
  /api/v2/packages:
    get:
      tags: [Piston]
      operationId: listPackages
      summary: List the packages
      responses:
        "200":
          description: One for each language, all installed.
          content:
            application/json:
              schema: {type: array, items: {$ref: "#/components/schemas/PistonPackage"}}
  /api/v2/execute:
    post:
      tags: [Piston]
      operationId: execute
      summary: Run a program
      description: >-
        The body is read as JSON whatever type it declares. A CPU limit becomes steps, at 10,000 a millisecond.
      security:
        - {}
        - bearer: []
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/PistonRequest"}
      responses:
        "200":
          description: The run took place, however it ended.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/PistonResult"}
        "400": {$ref: "#/components/responses/PistonRefusal"}
        "401": {$ref: "#/components/responses/PistonRefusal"}
        "403": {$ref: "#/components/responses/PistonRefusal"}
        "413": {$ref: "#/components/responses/PistonRefusal"}
        "429": {$ref: "#/components/responses/PistonRefusal"}
        "503": {$ref: "#/components/responses/PistonRefusal"}
  /api/v2/connect:
    get:
      tags: [Piston]
      operationId: connect
      summary: Run a program that talks, over a WebSocket
      description: >-
        The client sends `init`, `data` and `signal`; the server sends `runtime`, `stage`, `data`,
        `exit` and `error`.
      security:
        - {}
        - bearer: []
      responses:
        "101":
          description: The WebSocket is open.
        "400": {$ref: "#/components/responses/PistonRefusal"}
        "401": {$ref: "#/components/responses/PistonRefusal"}
        "403": {$ref: "#/components/responses/PistonRefusal"}
        "426": {$ref: "#/components/responses/PistonRefusal"}
        "503": {$ref: "#/components/responses/PistonRefusal"}
  /submissions:
    post:
      tags: [Judge0]
      operationId: createSubmission
      summary: Create a submission
      description: >-
        A CPU limit becomes steps, at 10,000,000 a second.
      security:
        - {}
        - judge0Token: []
        - bearer: []
      parameters:
        - $ref: "#/components/parameters/wait"
        - $ref: "#/components/parameters/base64Encoded"
        - $ref: "#/components/parameters/fields"
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/SubmissionRequest"}
          application/x-www-form-urlencoded:
            schema: {$ref: "#/components/schemas/SubmissionRequest"}
          multipart/form-data:
            schema: {$ref: "#/components/schemas/SubmissionRequest"}
      responses:
        "201":
          description: It is stored. Only its `token`, unless `wait=true`.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Submission"}
        "422":
          description: What is wrong with each field.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Complaints"}
        "400": {$ref: "#/components/responses/Judge0Refusal"}
        "401": {$ref: "#/components/responses/Judge0Refusal"}
        "403": {$ref: "#/components/responses/Judge0Refusal"}
        "413": {$ref: "#/components/responses/Judge0Refusal"}
        "415": {$ref: "#/components/responses/Judge0Refusal"}
        "429": {$ref: "#/components/responses/Judge0Refusal"}
        "503": {$ref: "#/components/responses/Judge0Refusal"}
    get:
      tags: [Judge0]
      operationId: listSubmissions
      summary: List the submissions of all clients, newest first
      security:
        - judge0Admin: []
        - {judge0Token: [], judge0Admin: []}
      parameters:
        - $ref: "#/components/parameters/page"
        - $ref: "#/components/parameters/perPage"
        - $ref: "#/components/parameters/base64Encoded"
        - $ref: "#/components/parameters/fields"
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/SubmissionPage"}
        "400": {$ref: "#/components/responses/Judge0Refusal"}
        "401": {$ref: "#/components/responses/Judge0Refusal"}
        "403": {$ref: "#/components/responses/Judge0Refusal"}
        "503": {$ref: "#/components/responses/Judge0Refusal"}
  /submissions/{token}:
    get:
      tags: [Judge0]
      operationId: showSubmission
      summary: Read a submission
      security:
        - {}
        - judge0Token: []
        - bearer: []
      parameters:
        - $ref: "#/components/parameters/token"
        - $ref: "#/components/parameters/base64Encoded"
        - $ref: "#/components/parameters/fields"
      responses:
        "200":
          description: The chosen fields.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Submission"}
        "400": {$ref: "#/components/responses/Judge0Refusal"}
        "401": {$ref: "#/components/responses/Judge0Refusal"}
        "404": {$ref: "#/components/responses/Judge0Refusal"}
        "503": {$ref: "#/components/responses/Judge0Refusal"}
    delete:
      tags: [Judge0]
      operationId: deleteSubmission
      summary: Delete a finished submission
      security:
        - judge0Admin: []
        - {judge0Token: [], judge0Admin: []}
      parameters:
        - $ref: "#/components/parameters/token"
        - $ref: "#/components/parameters/fields"
      responses:
        "200":
          description: The chosen fields, always in base64.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Submission"}
        "400": {$ref: "#/components/responses/Judge0Refusal"}
        "401": {$ref: "#/components/responses/Judge0Refusal"}
        "403": {$ref: "#/components/responses/Judge0Refusal"}
        "404": {$ref: "#/components/responses/Judge0Refusal"}
        "503": {$ref: "#/components/responses/Judge0Refusal"}
  /submissions/batch:
    post:
      tags: [Judge0]
      operationId: createBatch
      summary: Create up to 20 submissions
      security:
        - {}
        - judge0Token: []
        - bearer: []
      parameters:
        - $ref: "#/components/parameters/wait"
        - $ref: "#/components/parameters/fields"
        - $ref: "#/components/parameters/base64Encoded"
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/BatchRequest"}
      responses:
        "201":
          description: At least one was valid.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/BatchAnswer"}
        "422":
          description: None was valid.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/BatchAnswer"}
        "400": {$ref: "#/components/responses/Judge0Refusal"}
        "401": {$ref: "#/components/responses/Judge0Refusal"}
        "403": {$ref: "#/components/responses/Judge0Refusal"}
        "413": {$ref: "#/components/responses/Judge0Refusal"}
        "415": {$ref: "#/components/responses/Judge0Refusal"}
        "429": {$ref: "#/components/responses/Judge0Refusal"}
        "503":
          description: A refusal, or the tokens of a batch that was stored and being waited for.
          content:
            application/json:
              schema:
                anyOf:
                  - {type: object, required: [error]}
                  - $ref: "#/components/schemas/BatchAnswer"
    get:
      tags: [Judge0]
      operationId: showBatch
      summary: Read up to 20 submissions
      security:
        - {}
        - judge0Token: []
        - bearer: []
      parameters:
        - $ref: "#/components/parameters/tokens"
        - $ref: "#/components/parameters/base64Encoded"
        - $ref: "#/components/parameters/fields"
      responses:
        "200":
          description: In the order asked, with null for an unknown token.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/SubmissionPage"}
        "400": {$ref: "#/components/responses/Judge0Refusal"}
        "401": {$ref: "#/components/responses/Judge0Refusal"}
        "503": {$ref: "#/components/responses/Judge0Refusal"}
  /languages/all:
    get:
      tags: [Judge0]
      operationId: listAllLanguages
      summary: List the languages, archived or not
      responses:
        "200":
          description: None is archived.
          content:
            application/json:
              schema: {type: array, items: {$ref: "#/components/schemas/Judge0Language"}}
  /languages/{id}:
    get:
      tags: [Judge0]
      operationId: showLanguage
      summary: Show a language
      parameters:
        - $ref: "#/components/parameters/languageId"
      responses:
        "200":
          description: The language.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Judge0Language"}
        "404": {$ref: "#/components/responses/Judge0Refusal"}
  /statuses:
    get:
      tags: [Judge0]
      operationId: listStatuses
      summary: List the statuses
      security:
        - {}
        - judge0Token: []
        - bearer: []
      responses:
        "200":
          description: All 14.
          content:
            application/json:
              schema: {type: array, items: {$ref: "#/components/schemas/Judge0Status"}}
        "401": {$ref: "#/components/responses/Judge0Refusal"}
  /config_info:
    get:
      tags: [Judge0]
      operationId: showConfiguration
      summary: Show defaults, ceilings and switches
      security:
        - {}
        - judge0Token: []
        - bearer: []
      responses:
        "200":
          description: Judge0's 39 keys, with this daemon's values.
          content:
            application/json:
              schema: {type: object, minProperties: 39, additionalProperties: {type: [boolean, number, array]}}
        "401": {$ref: "#/components/responses/Judge0Refusal"}
  /system_info:
    get:
      tags: [Judge0]
      operationId: showSystem
      summary: Describe the machine
      security:
        - {}
        - judge0Token: []
        - bearer: []
      responses:
        "200":
          description: Labels and their values.
          content:
            application/json:
              schema: {type: object, additionalProperties: {type: string}}
        "401": {$ref: "#/components/responses/Judge0Refusal"}
  /about:
    get:
      tags: [Judge0]
      operationId: showAbout
      summary: Describe the service
      security:
        - {}
        - judge0Token: []
        - bearer: []
      responses:
        "200":
          description: The `version` is that of the API.
          content:
            application/json:
              schema: {type: object, required: [version], additionalProperties: {type: string}}
        "401": {$ref: "#/components/responses/Judge0Refusal"}
  /workers:
    get:
      tags: [Judge0]
      operationId: showWorkers
      summary: Count the queue and the workers
      security:
        - {}
        - judge0Token: []
        - bearer: []
      responses:
        "200":
          description: One queue.
          content:
            application/json:
              schema: {type: array, items: {$ref: "#/components/schemas/Judge0Queue"}}
        "401": {$ref: "#/components/responses/Judge0Refusal"}
        "503": {$ref: "#/components/responses/Judge0Refusal"}
  /statistics:
    get:
      tags: [Judge0]
      operationId: showStatistics
      summary: Count the stored submissions
      security:
        - {}
        - judge0Token: []
        - bearer: []
      responses:
        "200":
          description: The counts.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Judge0Statistics"}
        "401": {$ref: "#/components/responses/Judge0Refusal"}
        "503": {$ref: "#/components/responses/Judge0Refusal"}
  /version:
    get:
      tags: [Judge0]
      operationId: showVersion
      summary: Show the version of Judge0's API
      security:
        - {}
        - judge0Token: []
        - bearer: []
      responses:
        "200":
          description: "`1.13.1`"
          content:
            text/plain:
              schema: {type: string}
        "401": {$ref: "#/components/responses/Judge0Refusal"}
  /license:
    get:
      tags: [Judge0]
      operationId: showLicense
      summary: Say that Judge0's licence does not apply
      security:
        - {}
        - judge0Token: []
        - bearer: []
      responses:
        "200":
          description: One line.
          content:
            text/plain:
              schema: {type: string}
        "401": {$ref: "#/components/responses/Judge0Refusal"}
  /isolate:
    get:
      tags: [Judge0]
      operationId: showIsolate
      summary: Say that isolate is not used
      security:
        - {}
        - judge0Token: []
        - bearer: []
      responses:
        "200":
          description: One line.
          content:
            text/plain:
              schema: {type: string}
        "401": {$ref: "#/components/responses/Judge0Refusal"}
  /authenticate:
    post:
      tags: [Judge0]
      operationId: authenticate
      summary: Check a token
      security:
        - {}
        - judge0Token: []
        - bearer: []
      responses:
        "200":
          description: It is good.
        "401": {$ref: "#/components/responses/Judge0Refusal"}
  /authorize:
    post:
      tags: [Judge0]
      operationId: authorize
      summary: Check an admin token
      security:
        - judge0Admin: []
        - {judge0Token: [], judge0Admin: []}
      responses:
        "200":
          description: It is good.
        "401": {$ref: "#/components/responses/Judge0Refusal"}
        "403": {$ref: "#/components/responses/Judge0Refusal"}
components:
  securitySchemes:
    bearer:
      type: http
      scheme: bearer
      description: A token from the daemon's `--token-file`.
    judge0Token:
      type: apiKey
      in: header
      name: X-Auth-Token
      description: The same token, as Judge0's clients send it. A query parameter of this name works too.
    judge0Admin:
      type: apiKey
      in: header
      name: X-Auth-User
      description: A token from the daemon's `--admin-token-file`.
  parameters:
    language:
      name: language
      in: query
      description: For a bare program.
      schema: {$ref: "#/components/schemas/LanguageKey"}
    problemId:
      name: id
      in: path
      required: true
      description: The name of the package's folder.
      schema: {type: string}
    ofUser:
      name: user
      in: query
      description: Only this user's. A student may name nobody else.
      schema: {type: string}
    ofProblem:
      name: problem
      in: query
      description: Only those at this problem.
      schema: {type: string}
    languageId:
      name: id
      in: path
      required: true
      schema: {type: integer}
    token:
      name: token
      in: path
      required: true
      schema: {type: string, format: uuid}
    tokens:
      name: tokens
      in: query
      required: true
      description: From 1 to 20, with commas between.
      schema: {type: string}
    wait:
      name: wait
      in: query
      description: Answer with the finished submission.
      schema: {type: boolean, default: false}
    base64Encoded:
      name: base64_encoded
      in: query
      description: Texts are in base64, both ways.
      schema: {type: boolean, default: false}
    fields:
      name: fields
      in: query
      description: Names with commas between, or `*` for Judge0's 35. The default is eight of them.
      schema: {type: string}
    page:
      name: page
      in: query
      schema: {type: integer, minimum: 1, default: 1}
    perPage:
      name: per_page
      in: query
      schema: {type: integer, minimum: 0, maximum: 1000, default: 20}
    fail:
      name: fail
      in: query
      description: Answer 422, with the same body, unless all went well. For `curl --fail-with-body`.
      schema: {type: boolean, default: false}
  headers:
    Retry-After:
      description: Seconds to wait before trying again.
      required: true
      schema: {type: integer}
  responses:
    Well:
      description: All is well.
      content:
        application/json:
          schema:
            type: object
            required: [status]
            properties:
              status: {const: ok}
    BadRequest:
      description: Broken JSON, a wrong type or value, or an unknown or repeated field.
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Refusal"}
    Unauthorized:
      description: The token is missing or wrong.
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Refusal"}
    Forbidden:
      description: The request comes from a page whose origin the operator has not allowed, or needs an admin's token.
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Refusal"}
    NotFound:
      description: There is no such thing.
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Refusal"}
    PistonRefusal:
      description: A refusal, with `Retry-After` on a 429 or 503.
      content:
        application/json:
          schema:
            type: object
            required: [message]
            properties:
              message: {type: string}
    Judge0Refusal:
      description: A refusal, with `Retry-After` on a 429 or 503.
      content:
        application/json:
          schema:
            type: object
            required: [error]
            properties:
              error: {type: string}
              status: {type: integer}
              token:
                type: string
                description: Of a submission that was stored all the same.
    TooLarge:
      description: The body is past `max_body_bytes`.
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Refusal"}
    WrongType:
      description: The body's type, charset or encoding is not one that the route takes.
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Refusal"}
    RateLimited:
      description: This client is past its rate limit.
      headers:
        Retry-After: {$ref: "#/components/headers/Retry-After"}
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Refusal"}
    Unavailable:
      description: The queue is full, or the daemon is stopping.
      headers:
        Retry-After: {$ref: "#/components/headers/Retry-After"}
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Refusal"}
  schemas:
    LanguageKey:
      type: [string, "null"]
      default: jeru
      description: "`jeru`, `stalch`, `stackscript`, `starry` or `stare`, in any letter case."
    Base64:
      type: object
      required: [base64]
      properties:
        base64:
          type: string
          description: In a request it may be wrapped or unpadded.
    Content:
      description: Text, or any bytes as base64.
      oneOf:
        - type: string
        - $ref: "#/components/schemas/Base64"
    Files:
      type: [object, "null"]
      description: An in-memory folder, by name, for `include`, `load` and `save`.
      additionalProperties:
        $ref: "#/components/schemas/Content"
    Value:
      description: >-
        A value on a stack. An integer within 64 bits is written plainly, and a float always with a
        fraction or an exponent. Bools, null, names and blocks are Stalch's alone, and lists and
        dicts are Jeru's.
      oneOf:
        - type: [number, string, boolean, "null"]
        - type: object
          required: [type, value]
          properties:
            type: {enum: [bigint, float, name]}
            value:
              type: string
              description: A larger integer's digits; `inf`, `-inf` or `nan`; or an unbound name.
        - type: object
          description: A string that is not UTF-8.
          required: [type, base64]
          properties:
            type: {const: bytes}
            base64: {type: string}
        - type: object
          description: >-
            Only in results. What is `elided` lies inside itself or inside 32 others, or is the rest
            of a variable that does not fit.
          required: [type]
          properties:
            type: {enum: [block, elided]}
        - type: array
          description: A list.
          items: {$ref: "#/components/schemas/Value"}
        - type: object
          description: A dict. Each entry is a key, which is an integer or a string, and its value.
          required: [type, entries]
          properties:
            type: {const: dict}
            entries:
              type: array
              items:
                type: array
                minItems: 2
                maxItems: 2
                items: {$ref: "#/components/schemas/Value"}
    Stack:
      type: [array, "null"]
      description: Bottom first.
      items:
        $ref: "#/components/schemas/Value"
    Limits:
      type: [object, "null"]
      description: Asking for more than a ceiling in `/limits` is a 400.
      additionalProperties: false
      properties:
        steps:
          type: [integer, "null"]
          minimum: 0
          description: Raising it with no `time_ms` raises the time in proportion.
        memory_bytes:
          type: [integer, "null"]
          minimum: 0
        time_ms:
          type: [integer, "null"]
          minimum: 0
          description: Processor time, as a backstop. Waiting and being paused are free.
        output_bytes:
          type: [integer, "null"]
          minimum: 0
        stack_bytes:
          type: [integer, "null"]
          minimum: 0
          description: Of the final stack as JSON. Past it the stack is truncated; the run is not failed.
    Form:
      description: >-
        The fields of the JSON body, as parts. `source`, `stdin` and `language` are given as they are,
        each part named `files` adds a file, a limit goes by its own name, and any other part is JSON.
      type: object
      required: [source]
      properties:
        source: {type: string}
        language: {type: string}
        stdin: {type: string}
    RunRequest:
      type: object
      required: [source]
      additionalProperties: false
      properties:
        source: {$ref: "#/components/schemas/Content"}
        language: {$ref: "#/components/schemas/LanguageKey"}
        stdin: {$ref: "#/components/schemas/Content"}
        stack: {$ref: "#/components/schemas/Stack"}
        files: {$ref: "#/components/schemas/Files"}
        seed:
          type: [integer, "null"]
          default: 0
          description: For StackScript's register `r`, and Jeru's `random`.
        limits: {$ref: "#/components/schemas/Limits"}
        variables:
          type: [boolean, "null"]
          default: false
          description: Whether the result of a `use std` program shows its variables.
    Status:
      enum:
        - ok
        - syntax_error
        - runtime_error
        - step_limit
        - memory_limit
        - time_limit
        - output_limit
        - sandbox_violation
        - internal_error
        - stopped
    Error:
      type: [object, "null"]
      description: Null when the status is `ok`. For a limit, the place is where the program stood.
      required: [message, line, column]
      properties:
        message: {type: string}
        line:
          type: [integer, "null"]
          description: From 1. Null only if the worker had to be killed.
        column:
          type: [integer, "null"]
          description: From 1, in characters.
        hint: {type: string}
        file:
          type: string
          description: The included file that holds the place.
        missing_file:
          type: string
          description: The name that `files` lacks.
        incomplete:
          const: true
          description: More source could mend this syntax error (Jeru only).
        trace:
          type: array
          description: The innermost calls, innermost first.
          maxItems: 10
          items:
            type: object
            required: [name, line, column]
            properties:
              name: {type: string}
              line: {type: integer}
              column: {type: integer}
              file: {type: string}
    RunFields:
      type: object
      properties:
        status: {$ref: "#/components/schemas/Status"}
        output:
          type: string
          description: Also when the run failed or was stopped. Bytes that are not UTF-8 become U+FFFD.
        output_base64:
          type: string
          description: The exact output, present only when it is not UTF-8.
        stack:
          $ref: "#/components/schemas/Stack"
          description: >-
            After an error or a limit, the stack before the step that could not be done. Null only
            if the worker had to be killed.
        stack_size:
          type: integer
          description: The true depth.
        stack_truncated:
          type: boolean
          description: Only the topmost values that fit `stack_bytes` are given.
        stacks:
          type: object
          description: StackScript only. Every stack that is not empty, by number.
          additionalProperties:
            $ref: "#/components/schemas/Stack"
        files:
          type: object
          description: StackScript only. The files that were saved.
          additionalProperties:
            $ref: "#/components/schemas/Base64"
        variables:
          type: object
          description: Those that can be seen from where the run stopped, within `stack_bytes`.
          required: [globals, locals]
          properties:
            globals: {type: object, additionalProperties: {$ref: "#/components/schemas/Value"}}
            locals: {type: object, additionalProperties: {$ref: "#/components/schemas/Value"}}
        read_past_end:
          const: true
          description: Only if the program asked for a word or a line when no input was left.
        warning:
          type: string
          description: Only if the source or the input has what is allowed, but likely a mistake.
        steps:
          type: integer
          description: Steps begun.
        memory_bytes:
          type: integer
          description: The peak, as the interpreter counts it.
        time_ms:
          type: number
          description: Processor time of the run.
        error: {$ref: "#/components/schemas/Error"}
    RunResult:
      $ref: "#/components/schemas/RunFields"
      required: [status, output, stack, stack_size, stack_truncated, steps, memory_bytes, time_ms, error]
    LiveInput:
      type: object
      required: [type]
      properties:
        type: {enum: [input, eof, stop]}
        text: {type: string}
        base64:
          type: string
          description: In place of `text`.
    LiveOutput:
      oneOf:
        - type: object
          required: [type, text]
          properties:
            type: {const: output}
            text: {type: string}
            base64:
              type: string
              description: The exact bytes, only when they are not UTF-8.
        - type: object
          required: [type]
          properties:
            type: {enum: [waiting, clear]}
        - $ref: "#/components/schemas/RunFields"
          required: [type, status, stack, steps, error]
          properties:
            type: {const: result}
        - $ref: "#/components/schemas/Refusal"
          properties:
            type: {const: refusal}
            retry_after:
              type: integer
              description: Seconds, for a 429 or a 503.
    Language:
      type: object
      required: [id, name, language, title, version, extension, example]
      properties:
        id:
          type: integer
          description: Judge0's `language_id`, from 1001.
        name: {type: string, examples: [Jeru (0.1)]}
        language:
          type: string
          description: The key that `/run` takes.
        title: {type: string}
        version: {type: string}
        extension: {type: string}
        example:
          type: string
          description: A program that runs with no input.
    ServerLimits:
      type: object
      required: [defaults, ceilings, max_body_bytes, max_files, max_json_values, workers, rate_limit, needs_token]
      properties:
        defaults: {$ref: "#/components/schemas/Limits"}
        ceilings: {$ref: "#/components/schemas/Limits"}
        max_body_bytes: {type: integer}
        max_files: {type: integer}
        max_json_values:
          type: integer
          description: Values in one JSON body.
        workers: {type: integer}
        rate_limit:
          type: integer
          description: Requests a minute for each client; 0 for no limit.
        needs_token: {type: boolean}
    Refusal:
      type: object
      description: RFC 9457.
      required: [type, title, status, detail]
      properties:
        type: {type: string}
        title: {type: string}
        status: {type: integer}
        detail:
          type: string
          description: The cause.
        field:
          type: string
          description: The field to blame, such as `limits.steps`.
        line:
          type: integer
          description: Where the JSON is broken.
        column: {type: integer}
    Compare:
      type: [object, "null"]
      description: The options are for `tokens`. The tolerances apply to `expected_stack` too.
      additionalProperties: false
      properties:
        mode:
          enum: [lines, exact, tokens, null]
          description: The default, `lines`, ignores white space at the end of each line and of the whole. `tokens` is the ICPC default validator.
        case_sensitive: {type: [boolean, "null"]}
        space_change_sensitive: {type: [boolean, "null"]}
        float_absolute_tolerance: {type: [number, "null"]}
        float_relative_tolerance: {type: [number, "null"]}
        float_tolerance:
          type: [number, "null"]
          description: Sets both.
    Case:
      type: object
      description: It must expect an output, a stack or both.
      additionalProperties: false
      properties:
        name: {type: [string, "null"]}
        stdin: {$ref: "#/components/schemas/Content"}
        stack: {$ref: "#/components/schemas/Stack"}
        expected_output: {$ref: "#/components/schemas/Content"}
        expected_stack: {$ref: "#/components/schemas/Stack"}
        points:
          type: [number, "null"]
          minimum: 0
          default: 1
        limits: {$ref: "#/components/schemas/Limits"}
    GradeRequest:
      type: object
      required: [source, cases]
      additionalProperties: false
      properties:
        source: {$ref: "#/components/schemas/Content"}
        language: {$ref: "#/components/schemas/LanguageKey"}
        files: {$ref: "#/components/schemas/Files"}
        seed: {type: [integer, "null"]}
        limits: {$ref: "#/components/schemas/Limits"}
        compare: {$ref: "#/components/schemas/Compare"}
        checker:
          $ref: "#/components/schemas/Checker"
          description: Judges each output, in place of `compare`.
        interactor:
          $ref: "#/components/schemas/Checker"
          description: Talks with the program, whose only input is what this prints.
        stop_on_failure:
          type: [boolean, "null"]
          description: Skip the cases after the first that fails.
        cases:
          type: array
          minItems: 1
          maxItems: 1000
          items: {$ref: "#/components/schemas/Case"}
    Checker:
      type: [object, "null"]
      description: >-
        A Jeru program that starts with the case's `stdin` and `expected_output` on its stack, and
        reads what the solver prints. Ending `ok` accepts, `"why" fail` is a `wrong_answer`, and any
        other ending is a `judge_error`. If any case has `points`, a number left on top is the score.
      required: [source]
      additionalProperties: false
      properties:
        source: {$ref: "#/components/schemas/Content"}
        limits: {$ref: "#/components/schemas/Limits"}
    Dialogue:
      type: array
      items:
        type: object
        required: [from, text]
        properties:
          from: {enum: [interactor, solver]}
          text: {type: string}
    Solution:
      type: object
      required: [source]
      additionalProperties: false
      properties:
        source: {$ref: "#/components/schemas/Content"}
        language: {$ref: "#/components/schemas/LanguageKey"}
        files: {$ref: "#/components/schemas/Files"}
    Verdict:
      description: The run's failing status, or one of five more. Only a regraded attempt can be `not_allowed`.
      oneOf:
        - enum: [accepted, wrong_answer, judge_error, skipped, not_allowed]
        - $ref: "#/components/schemas/Status"
    Diff:
      type: object
      description: The first difference.
      required: [in, message, expected, actual]
      properties:
        in: {enum: [output, stack]}
        message: {type: string}
        expected:
          type: string
          description: Up to 80 characters around the difference, with invisible ones written out.
        actual:
          type: string
          description: Up to 80 characters around the difference, with invisible ones written out.
        line: {type: integer}
        column: {type: integer}
        expected_line: {type: integer}
        expected_column: {type: integer}
        index:
          type: integer
          description: In a stack, from 0 at the bottom.
        path:
          type: string
          description: Inside a list or dict, the positions and keys that lead to the difference.
        expected_size: {type: integer}
    CaseResult:
      $ref: "#/components/schemas/RunFields"
      type: object
      required: [name, verdict]
      properties:
        name: {type: string}
        verdict: {$ref: "#/components/schemas/Verdict"}
        score: {type: number}
        max_score: {type: number}
        secret:
          type: boolean
          description: For a problem. A secret case has only its status and costs besides.
        hint:
          type: string
          description: The setter's, for a case that failed.
        stdin:
          type: string
          description: Its start, for a failed secret case with full feedback. Likewise the answer.
        stdin_base64: {type: string}
        stdin_size:
          type: integer
          description: If it was cut, its whole size.
        expected_output: {type: string}
        expected_output_base64: {type: string}
        expected_output_size: {type: integer}
        reason:
          enum: [stop_on_failure, work_limit, group_failed, required_group_failed]
          description: Why it was skipped.
        diff: {$ref: "#/components/schemas/Diff"}
        message:
          type: string
          description: What the checker said, or for a `judge_error` what went wrong with it.
        dialogue: {$ref: "#/components/schemas/Dialogue"}
        dialogue_truncated: {const: true}
        truncated:
          type: array
          items: {enum: [output, stack, stacks, files]}
          description: The fields that were trimmed to bound the answer. The verdict came first.
        output_size:
          type: integer
          description: If trimmed, the bytes that the program wrote.
    Group:
      type: object
      required: [name, verdict, passed, total, score, max_score]
      properties:
        name: {type: string}
        verdict: {$ref: "#/components/schemas/Verdict"}
        passed: {type: integer}
        total: {type: integer}
        score: {type: number}
        max_score: {type: number}
    GradeResult:
      type: object
      required: [verdict, total, cases]
      if:
        required: [feedback]
        properties: {feedback: {const: overall}}
      else:
        required: [passed, score, max_score, steps, truncated, work_limit_reached]
      properties:
        feedback:
          enum: [verdicts, overall]
          description: Secret cases have no costs; or they are not listed, and nothing is counted.
        verdict:
          $ref: "#/components/schemas/Verdict"
          description: That of the first case, in order, that failed.
        passed: {type: integer}
        total: {type: integer}
        score: {type: number}
        max_score: {type: number}
        steps: {type: integer}
        truncated: {type: boolean}
        work_limit_reached:
          type: boolean
          description: Cases were skipped because of `--max-grade-work`.
        problem: {type: string}
        samples_only:
          const: true
          description: The problem keeps its secret cases to attempts, so they were not run.
        groups:
          type: array
          items: {$ref: "#/components/schemas/Group"}
        cases:
          type: array
          items: {$ref: "#/components/schemas/CaseResult"}
    Sample:
      type: object
      required: [name, stdin, expected_output, compare]
      properties:
        name: {type: string}
        stdin: {type: string}
        stdin_base64: {type: string}
        expected_output: {type: string}
        expected_output_base64: {type: string}
        compare: {$ref: "#/components/schemas/Compare"}
        shown_stdin:
          type: string
          description: To display in place of `stdin`.
        shown_output:
          type: string
          description: To display in place of `expected_output`.
    Problem:
      type: object
      required: [id, title, type, total, max_score, languages, limits]
      properties:
        id: {type: string}
        title: {type: string}
        type: {enum: [pass-fail, scoring]}
        total:
          type: integer
          description: The number of cases.
        max_score: {type: number}
        languages:
          type: array
          items: {type: string}
        limits: {$ref: "#/components/schemas/Limits"}
        max_source_bytes: {type: integer}
        feedback:
          enum: [costs, verdicts, overall]
          description: How much a grade tells of secret cases.
        judged_by: {enum: [comparison, checker, interactor]}
        attempts_only:
          type: boolean
          description: Its secret cases are run only for an attempt, or for an admin.
        version:
          type: string
          description: Changes with anything that can change a verdict or a score.
        opens:
          type: [string, "null"]
          format: date-time
          description: Until then, only admins can see the problem.
        closes:
          type: [string, "null"]
          format: date-time
          description: The first moment at which an attempt is late.
        statement:
          type: [string, "null"]
          description: Not in the list of problems, nor are the fields after it.
        statement_format: {enum: [markdown, latex, text, null]}
        statement_language: {type: [string, "null"]}
        statement_languages:
          type: array
          items: {type: string}
        statement_pdf:
          type: [string, "null"]
          description: Among `statement_files`.
        statement_files:
          type: array
          items: {type: string}
        samples:
          type: array
          items: {$ref: "#/components/schemas/Sample"}
        sample_dialogues:
          type: array
          description: For an interactive problem, the examples that its setter wrote.
          items: {$ref: "#/components/schemas/Dialogue"}
    Me:
      type: object
      required: [user, teacher, tokens, leaderboard, max_attempts, now]
      properties:
        user: {type: string}
        teacher: {type: boolean}
        tokens:
          type: boolean
          description: Without a token file, every student is `local`.
        leaderboard: {type: boolean}
        max_attempts: {type: integer}
        now: {type: string, format: date-time}
    AttemptSummary:
      type: object
      description: The numbers are missing until it is graded, and where `feedback` hides them.
      required: [id, user, problem, language, created_at, graded_at, late, stale, verdict]
      properties:
        id: {type: integer}
        user: {type: string}
        language: {$ref: "#/components/schemas/LanguageKey"}
        created_at: {type: string, format: date-time}
        graded_at: {type: [string, "null"], format: date-time}
        late:
          type: boolean
          description: It came at or after the problem's `closes`, and does not count.
        stale:
          type: boolean
          description: It was graded on another version of the problem.
        problem: {type: string}
        verdict:
          oneOf:
            - $ref: "#/components/schemas/Verdict"
            - type: "null"
        passed: {type: integer}
        total: {type: integer}
        score: {type: number}
        max_score: {type: number}
        steps: {type: integer}
    GradedAttempt:
      $ref: "#/components/schemas/GradeResult"
      description: The answer to a hand-in leaves out the program.
      required: [id, user, problem, language, created_at, graded_at, late, stale, verdict, cases]
      properties:
        id: {type: integer}
        user: {type: string}
        language: {type: string}
        created_at: {type: string, format: date-time}
        graded_at: {type: string, format: date-time}
        late: {type: boolean}
        stale: {type: boolean}
        source: {type: string}
        source_base64: {type: string}
        files: {type: object}
        message:
          type: string
          description: Why it was not run, if it has no cases.
    Attempt:
      anyOf:
        - $ref: "#/components/schemas/GradedAttempt"
        - $ref: "#/components/schemas/AttemptSummary"
          properties:
            source: {type: string}
            source_base64: {type: string}
            files: {type: object}
    AttemptPage:
      type: object
      required: [attempts, next]
      properties:
        attempts:
          type: array
          items: {$ref: "#/components/schemas/AttemptSummary"}
        next:
          type: [string, "null"]
          description: The path and query of the next page.
    Deletion:
      type: object
      required: [deleted]
      properties:
        deleted: {type: integer}
    Best:
      type: object
      required: [solved, score, steps, attempts, late, pending, stale, attempt]
      properties:
        solved: {type: boolean}
        score: {type: [number, "null"]}
        steps: {type: [integer, "null"]}
        attempts: {type: integer}
        late:
          type: integer
          description: How many of the attempts were late.
        pending:
          type: integer
          description: How many have no grade yet.
        stale:
          type: boolean
          description: Some were graded on another version of the problem.
        attempt:
          type: integer
          description: The id of the one that counts, or else of the latest.
    Results:
      type: object
      required: [problems, rows]
      properties:
        problems:
          type: array
          items:
            type: object
            required: [id, title, max_score, opens, closes]
            properties:
              id: {type: string}
              title: {type: string}
              max_score: {type: number}
              opens: {type: [string, "null"], format: date-time}
              closes: {type: [string, "null"], format: date-time}
        rows:
          type: array
          items:
            type: object
            required: [user, solved, score, steps, problems]
            properties:
              user: {type: string}
              solved: {type: integer}
              score: {type: number}
              steps: {type: integer}
              problems:
                type: object
                description: By id, for those with an attempt.
                additionalProperties: {$ref: "#/components/schemas/Best"}
    Leaderboard:
      type: object
      required: [rows]
      properties:
        rows:
          type: array
          items:
            type: object
            required: [rank, user, solved, score, steps]
            properties:
              rank: {type: integer}
              user: {type: string}
              solved: {type: integer}
              score: {type: number}
              steps: {type: integer}
    ProblemCase:
      type: object
      required: [name, stdin, expected_output, limits]
      properties:
        name: {type: string}
        stdin: {type: string}
        stdin_base64: {type: string}
        expected_output: {type: string}
        expected_output_base64: {type: string}
        files: {$ref: "#/components/schemas/Files"}
        limits: {$ref: "#/components/schemas/Limits"}
    Regrade:
      type: object
      required: [problem, state, started_at, total, done, changed_count, changed, next]
      properties:
        problem: {type: string}
        state: {enum: [running, done]}
        started_at: {type: string, format: date-time}
        total: {type: integer}
        done: {type: integer}
        changed_count: {type: integer}
        changed:
          type: array
          items:
            type: object
            required: [id, user, old_verdict, verdict, old_score, score]
            properties:
              id: {type: integer}
              user: {type: string}
              old_verdict: {$ref: "#/components/schemas/Verdict"}
              verdict: {$ref: "#/components/schemas/Verdict"}
              old_score: {type: number}
              score: {type: number}
        next:
          type: [string, "null"]
          description: The path and query of more changes.
    PistonRuntime:
      type: object
      required: [language, version, aliases]
      properties:
        language: {type: string}
        version: {type: string}
        aliases:
          type: array
          items: {type: string}
    PistonPackage:
      type: object
      required: [language, language_version, installed]
      properties:
        language: {type: string}
        language_version: {type: string}
        installed: {type: boolean}
    PistonFile:
      type: object
      required: [content]
      properties:
        name: {type: [string, boolean, "null"]}
        content: {type: string}
        encoding:
          type: [string, boolean, "null"]
          description: Anything but `base64` and `hex` is text.
    PistonRequest:
      type: object
      description: A limit of -1 or 0 means the daemon's default. Null, false and "" are not set.
      required: [language, version, files]
      properties:
        language: {type: string}
        version:
          type: string
          description: An npm range, such as `*`.
        files:
          type: array
          items: {$ref: "#/components/schemas/PistonFile"}
          description: The first that is text is the program.
        stdin:
          type: [string, boolean, "null"]
          description: A newline is added unless it ends in one.
        args:
          type: [array, "null"]
          description: Unused.
        run_timeout: {type: [number, string, boolean, "null"]}
        run_cpu_time: {type: [number, string, boolean, "null"]}
        run_memory_limit: {type: [number, string, boolean, "null"]}
        compile_timeout: {type: [number, string, boolean, "null"]}
        compile_cpu_time: {type: [number, string, boolean, "null"]}
        compile_memory_limit: {type: [number, string, boolean, "null"]}
    PistonStage:
      type: object
      required: [stdout, stderr, output, code, signal, status, message, cpu_time, wall_time, memory]
      properties:
        stdout: {type: string}
        output: {type: string}
        stderr:
          type: string
          description: The error or the limit that ended the run.
        code: {type: [integer, "null"]}
        signal: {type: [string, "null"]}
        message: {type: [string, "null"]}
        status: {enum: [RE, SG, TO, OL, XX, null]}
        cpu_time:
          type: [number, "null"]
          description: The steps, as milliseconds.
        wall_time: {type: [number, "null"]}
        memory: {type: [integer, "null"]}
    PistonResult:
      type: object
      required: [run, language, version]
      properties:
        run: {$ref: "#/components/schemas/PistonStage"}
        language: {type: string}
        version: {type: string}
    SubmissionRequest:
      type: object
      required: [source_code, language_id]
      properties:
        source_code: {type: [string, number, boolean]}
        language_id:
          type: [integer, string]
          description: From 1001 to 1005.
        stdin: {type: [string, number, boolean, "null"]}
        expected_output: {type: [string, number, boolean, "null"]}
        cpu_time_limit:
          type: [number, string, "null"]
          description: Seconds.
        cpu_extra_time:
          type: [number, string, "null"]
          description: Seconds.
        wall_time_limit:
          type: [number, string, "null"]
          description: Seconds.
        memory_limit:
          type: [integer, string, "null"]
          description: KB.
        stack_limit:
          type: [integer, string, "null"]
          description: KB.
        max_file_size:
          type: [integer, string, "null"]
          description: KB.
        number_of_runs: {type: [integer, string, "null"]}
        max_processes_and_or_threads: {type: [integer, string, "null"]}
        redirect_stderr_to_stdout: {type: [boolean, integer, string, "null"]}
        enable_per_process_and_thread_time_limit: {type: [boolean, integer, string, "null"]}
        enable_per_process_and_thread_memory_limit: {type: [boolean, integer, string, "null"]}
        callback_url:
          type: [string, "null"]
          description: A 422 unless the operator allows the destination.
        additional_files:
          type: [string, "null"]
          description: A zip in base64, whose entries are the files of the run.
        compiler_options:
          type: [string, "null"]
          description: A 422 unless empty.
        command_line_arguments:
          type: [string, "null"]
          description: A 422 unless empty.
        enable_network:
          type: [boolean, integer, string, "null"]
          description: A 422 if true.
    Judge0Status:
      type: object
      required: [id, description]
      properties:
        id:
          type: integer
          minimum: 1
          maximum: 14
        description: {type: string}
    Judge0Language:
      type: object
      required: [id, name]
      properties:
        id: {type: integer}
        name: {type: string}
        source_file: {type: string}
        run_cmd: {type: string}
        is_archived: {type: boolean}
        compile_cmd: {type: "null"}
    Callback:
      type: [object, "null"]
      required: [state, tries, http_status, error]
      properties:
        state: {enum: [pending, delivered, failed]}
        tries: {type: integer}
        http_status: {type: [integer, "null"]}
        error: {type: [string, "null"]}
    Submission:
      type: [object, "null"]
      description: The fields that were asked for. Results are null until the status is above 2.
      properties:
        token: {type: string}
        source_code: {type: string}
        language_id: {type: integer}
        status_id: {type: integer}
        status: {$ref: "#/components/schemas/Judge0Status"}
        language: {$ref: "#/components/schemas/Judge0Language"}
        stdin: {type: [string, "null"]}
        expected_output: {type: [string, "null"]}
        stdout: {type: [string, "null"]}
        stderr: {type: [string, "null"]}
        compile_output: {type: [string, "null"]}
        message: {type: [string, "null"]}
        created_at:
          type: string
          format: date-time
        finished_at:
          type: [string, "null"]
          format: date-time
        time:
          type: [string, "null"]
          description: The steps, as seconds.
        wall_time: {type: [string, "null"]}
        memory: {type: [integer, "null"]}
        exit_code: {type: [integer, "null"]}
        exit_signal: {type: [integer, "null"]}
        cpu_time_limit: {type: string}
        cpu_extra_time: {type: string}
        wall_time_limit: {type: string}
        number_of_runs: {type: integer}
        memory_limit: {type: integer}
        stack_limit: {type: integer}
        max_processes_and_or_threads: {type: integer}
        max_file_size: {type: integer}
        enable_per_process_and_thread_time_limit: {type: boolean}
        enable_per_process_and_thread_memory_limit: {type: boolean}
        redirect_stderr_to_stdout: {type: boolean}
        enable_network: {type: boolean}
        compiler_options: {type: [string, "null"]}
        command_line_arguments: {type: [string, "null"]}
        callback_url: {type: [string, "null"]}
        additional_files: {type: [string, "null"]}
        steps:
          type: [integer, "null"]
          description: Our own, like `callback`; `fields=*` leaves both out.
        callback: {$ref: "#/components/schemas/Callback"}
        client:
          type: string
          description: Who sent it. Only by name, and only for an admin.
        error:
          type: string
          description: With `wait=true`, in place of fields that are not UTF-8.
    Complaints:
      type: object
      additionalProperties:
        type: array
        items: {type: string}
    BatchAnswer:
      type: array
      description: For each submission, its token, its result with `wait`, or what is wrong.
      items:
        anyOf:
          - $ref: "#/components/schemas/Submission"
          - $ref: "#/components/schemas/Complaints"
    BatchRequest:
      type: object
      required: [submissions]
      properties:
        submissions:
          type: array
          minItems: 1
          maxItems: 20
          items: {$ref: "#/components/schemas/SubmissionRequest"}
    PageNumbers:
      type: object
      required: [current_page, next_page, prev_page, total_pages, total_count]
      properties:
        current_page: {type: integer}
        total_pages: {type: integer}
        total_count: {type: integer}
        next_page: {type: [integer, "null"]}
        prev_page: {type: [integer, "null"]}
    SubmissionPage:
      type: object
      required: [submissions]
      properties:
        submissions:
          type: array
          items: {$ref: "#/components/schemas/Submission"}
        meta:
          $ref: "#/components/schemas/PageNumbers"
          description: Not in a batch.
    Judge0Queue:
      type: object
      required: [queue, size, available, idle, working, paused, failed]
      properties:
        queue: {type: string}
        size: {type: integer}
        available: {type: integer}
        idle: {type: integer}
        working: {type: integer}
        paused: {type: integer}
        failed: {type: integer}
    Judge0Statistics:
      type: object
      required: [created_at, cached_until, submissions, languages, statuses, database]
      properties:
        created_at: {type: string}
        cached_until: {type: string}
        submissions:
          type: object
          description: The `total`, those of `today`, and `last_30_days` by date.
        languages:
          type: array
          description: Each with a `language` and a `count`.
        statuses:
          type: array
          description: Each with a `status` and a `count`.
        database:
          type: object
          description: Its `size_pretty` and `size_in_bytes`.
