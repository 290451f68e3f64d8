/* jerud-reload, for `docker exec`. The image has no kill, and `docker kill -s HUP` marks a
 * container as stopped by hand, which turns off its restart policy. */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

int main(void)
{
    /* Process 1 is jerud, or an init that passes signals on. */
    if (kill(1, SIGHUP) == 0)
        return EXIT_SUCCESS;
    perror("jerud-reload: cannot signal process 1");
    return EXIT_FAILURE;
}
