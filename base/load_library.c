#include "base/load_library.h"

#include <dlfcn.h>

bool load_library(const char *const sonames[], const char *const names[], void *functions,
                  Buffer *why)
{
    void *library = NULL;
    while (*sonames && !library)
        library = dlopen(*sonames++, RTLD_NOW | RTLD_LOCAL);
    bool good = library;
    for (size_t i = 0; good && names[i]; i++) {
        void *function = dlsym(library, names[i]);
        memcpy((char *)functions + i * sizeof function, &function, sizeof function);
        good = function;
    }
    if (!good)
        buffer_add_text(why, dlerror());
    return good;
}
