#include "hook_support.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_hook(&hook_alertmanager, (struct input){data, size});
    return 0;
}
