#include "hook_support.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_hook(&hook_slack, (struct input){data, size});
    return 0;
}
