/* Has SQLite give the version that Debian 11 ships. */
#include <sqlite3.h>

int sqlite3_libversion_number(void)
{
    return 3034001;
}

const char *sqlite3_libversion(void)
{
    return "3.34.1";
}
