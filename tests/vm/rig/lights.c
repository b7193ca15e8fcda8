/* A test-only kernel module of its own: a PWM chip and an LED that drive nothing. The kernel's own
 * code presents them in /sys, checks what is written there, and remembers it. */
#include <linux/leds.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/pwm.h>
#include <linux/version.h>

static int apply(struct pwm_chip *chip, struct pwm_device *channel, const struct pwm_state *state)
{
    return 0;
}

static int add_pwm(struct device *parent)
{
    static const struct pwm_ops ops = {.apply = apply};
#if LINUX_VERSION_CODE >= KERNEL_VERSION(6, 9, 0)
    struct pwm_chip *chip = pwmchip_alloc(parent, 1, 0);

    if (IS_ERR(chip))
        return PTR_ERR(chip);
#else
    static struct pwm_chip only = {.npwm = 1};
    struct pwm_chip *chip = &only;

    chip->dev = parent;
#endif
    chip->ops = &ops;
    return pwmchip_add(chip);
}

static void set_brightness(struct led_classdev *led, enum led_brightness brightness)
{
}

/* The module lasts as long as the virtual machine, so it has no way to be unloaded. */
static int __init lights_init(void)
{
    static struct led_classdev led = {
        .name = "lcd", .max_brightness = 200, .brightness_set = set_brightness};
    struct platform_device *board = platform_device_register_simple("lcdd-lights", -1, NULL, 0);

    if (IS_ERR(board))
        return PTR_ERR(board);
    return led_classdev_register(&board->dev, &led) ?: add_pwm(&board->dev);
}
module_init(lights_init);

MODULE_DESCRIPTION("Simulated lights for lcdd's tests");
MODULE_LICENSE("Dual MIT/GPL");
