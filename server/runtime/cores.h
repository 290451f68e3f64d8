#pragma once

/* The cores that this process may run on, or its cgroup's CPU quota rounded up if that is less.
 * /proc and /sys are looked for under `root`, which is "" outside tests. */
unsigned usable_cores(const char *root);
