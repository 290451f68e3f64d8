#include "server/routes/shared_grading.h"
#include "server/feature.h"

/* Its state begins with the Grading. */
extern const Feature grade_feature;

Grading *shared_grading(const Server *server)
{
    size_t index = 0;
    while (server->features[index] != &grade_feature)
        index++;
    return server->mounts[index].state;
}
