#include "setup/consent.h"

#include <errno.h>

#include "bus/i2c/address_lock.h"
#include "setup/holders.h"

static int check_for_rivals(const struct draft *draft, struct dialog *dialog)
{
    struct holders holders = holders_of(draft->device);

    if (address_lock_check(draft->device, draft->address, &dialog->problem) < 0)
        return -EBUSY;
    if (holders.has_lcdproc && dialog->takes_defaults)
        return problem_set(&dialog->problem, EBUSY, NULL,
                           "%s is in use by %s; stop it with: sudo systemctl disable --now lcdproc",
                           draft->device, holders.list);
    if (holders.list[0])
        dialog_say(dialog, "%s is also open in %s. If that drives this panel, stop it first%s",
                   draft->device, holders.list,
                   holders.has_lcdproc ? ": sudo systemctl disable --now lcdproc" : ".");
    return 0;
}

static int ask_for_i2c(const struct draft *draft, struct dialog *dialog)
{
    char question[DEVICE_PATH_SIZE + 32];

    int r = check_for_rivals(draft, dialog);
    if (r < 0)
        return r;
    dialog_say(dialog, "Nothing has been written to it yet. Other things answer at such an address "
                       "too, and on a relay board a write would switch the relays.");
    if (draft_is_product(draft) && draft->module->product->light_chips && !draft->light_address)
        dialog_say(dialog, "Its backlight's chip is sought and written to as well.");
    snprintf(question, sizeof question, "Write to 0x%02x on %s?", draft->address, draft->device);
    return dialog_confirm(dialog, question, dialog->takes_defaults);
}

static int ask_for_gpio(struct dialog *dialog)
{
    dialog_say(dialog, "No pin has moved yet. Whatever else is on these lines would be switched.");
    return dialog_confirm(dialog, "Drive them?", false);
}

int consent_ask(const struct draft *draft, struct dialog *dialog)
{
    dialog_gap(dialog);

    int r = draft->bus == BUS_I2C ? ask_for_i2c(draft, dialog) : ask_for_gpio(dialog);
    if (r == 0)
        return problem_set(&dialog->problem, ECANCELED, NULL, "stopped before the first write");
    return MIN(r, 0);
}
