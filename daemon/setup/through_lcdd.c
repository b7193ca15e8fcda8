#include "setup/through_lcdd.h"

#include <errno.h>

#include "setup/lcdproc_conf.h"
#include "setup/ruler.h"

static int go_on_without(const char *reason, struct dialog *dialog)
{
    dialog_gap(dialog);
    dialog_say(dialog, "%s", reason);
    fputs("It has to run beside lcdd, which connects as soon as it does:\n"
          "  sudo systemctl enable --now lcdproc\n",
          dialog->out);

    int r = dialog_confirm(dialog, "Save the settings untried?", true);
    return r == 0 ? problem_set(&dialog->problem, ECANCELED, NULL, "LCDd was not reached")
                  : MIN(r, 0);
}

int through_lcdd_try(struct draft *draft, struct trial *trial, struct dialog *dialog)
{
    int r = trial_start(trial, draft, &dialog->problem);
    if (r < 0)
        return r;
    trial_await_contact(trial);

    struct panel_status status = trial_status(trial);
    if (status.health == PANEL_GONE)
        return go_on_without(status.reason, dialog);
    draft->size = status.size;
    trial_show(trial, ruler_draw);
    ruler_print(status.size, dialog->out);
    dialog_gap(dialog);
    r = dialog_confirm(dialog, "Does it?", true);
    if (r == 0)
        return problem_set(&dialog->problem, ECANCELED, NULL,
                           "stop LCDd's other clients, and check the driver, size and contrast "
                           "in " LCDPROC_CONF_PATH);
    return MIN(r, 0);
}
