/* A worker's life under the filter. */
#pragma once

/* In the zygote: does once what every worker would otherwise do, or could not. */
void serve_prepare(void);

/* A small run spends most of its time on page faults. An empty one takes them early. */
void serve_rehearse(void);

/* For the probe: does what a large run does, and writes one byte to say that it lived. */
void serve_try_allowed_calls(void);

/* Reads one job from the channel, runs it, reports, and exits. */
_Noreturn void serve_job(void);
