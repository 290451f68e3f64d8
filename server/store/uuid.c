#include "server/store/uuid.h"

#include <sys/random.h>

static const char uuid_form[UUID_SIZE] = "xxxxxxxx-xxxx-4xxx-yxxx-xxxxxxxxxxxx";
static const char hex_digits[] = "0123456789abcdef";

bool uuid_make(char uuid[static UUID_SIZE])
{
    unsigned char noise[UUID_SIZE];
    if (getrandom(noise, sizeof noise, 0) != sizeof noise)
        return false;
    memcpy(uuid, uuid_form, UUID_SIZE);
    for (size_t i = 0; i < UUID_SIZE; i++)
        if (uuid[i] == 'x' || uuid[i] == 'y')
            uuid[i] = hex_digits[uuid[i] == 'x' ? noise[i] % 16 : 8 + noise[i] % 4];
    return true;
}

bool uuid_is_well_formed(Bytes text)
{
    bool is_uuid = text.size == UUID_SIZE - 1;
    for (size_t i = 0; is_uuid && i < text.size; i++)
        is_uuid = uuid_form[i] == '-' ? text.data[i] == '-'
                                      : text.data[i] && strchr(hex_digits, text.data[i]);
    return is_uuid;
}
