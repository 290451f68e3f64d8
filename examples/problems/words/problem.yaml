problem_format_version: 2025-09
name: The commonest word
uuid: 765dba7b-22a1-47fb-b226-ef4997f3b3b9
