problem_format_version: 2025-09
name: Matching brackets
uuid: 5ddeea1e-73fc-42ff-bf59-4ef5131ead32
