problem_format_version: 2025-09
name: The way out
uuid: b3325f13-f92b-4e77-a5fe-bd401569257b
