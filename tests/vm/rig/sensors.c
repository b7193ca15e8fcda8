/* A test-only kernel module of its own: a Raspberry Pi's voltage monitor, a fan, and a wireless
 * interface whose signal is -65 dBm. The kernel's own code presents them in /sys and /proc.
 *
 * Write 1 or 0 to /sys/kernel/debug/lcdd_undervoltage to raise or end the alarm. */
#include <linux/debugfs.h>
#include <linux/etherdevice.h>
#include <linux/hwmon.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <net/iw_handler.h>

enum { FAN_RPM = 1200, SIGNAL_DBM = -65 };

static struct device *monitor;
static bool is_undervoltage;

static umode_t sensor_mode(const void *data, enum hwmon_sensor_types type, u32 attribute,
                           int channel)
{
    return 0444;
}

static int sensor_read(struct device *device, enum hwmon_sensor_types type, u32 attribute,
                       int channel, long *value)
{
    *value = type == hwmon_fan ? FAN_RPM : READ_ONCE(is_undervoltage);
    return 0;
}

static const struct hwmon_ops sensor_ops = {.is_visible = sensor_mode, .read = sensor_read};
static const struct hwmon_channel_info *channels[] = {HWMON_CHANNEL_INFO(in, HWMON_I_LCRIT_ALARM),
                                                      HWMON_CHANNEL_INFO(fan, HWMON_F_INPUT), NULL};
static const struct hwmon_chip_info chip = {.ops = &sensor_ops, .info = channels};

static int set_undervoltage(void *data, u64 value)
{
    WRITE_ONCE(is_undervoltage, value);
    return hwmon_notify_event(monitor, hwmon_in, hwmon_in_lcrit_alarm, 0);
}
DEFINE_DEBUGFS_ATTRIBUTE(undervoltage_fops, NULL, set_undervoltage, "%llu\n");

static struct iw_statistics *radio_statistics(struct net_device *device)
{
    static struct iw_statistics statistics = {
        .qual = {.level = (u8)SIGNAL_DBM, .updated = IW_QUAL_DBM | IW_QUAL_ALL_UPDATED}};

    return &statistics;
}

static int add_radio(void)
{
    static const struct iw_handler_def handlers = {.get_wireless_stats = radio_statistics};
    static const struct net_device_ops never_up;
    struct net_device *radio = alloc_netdev(0, "wlan%d", NET_NAME_USER, ether_setup);

    if (!radio)
        return -ENOMEM;
    radio->netdev_ops = &never_up;
    radio->wireless_handlers = &handlers;
    return register_netdev(radio);
}

/* The module lasts as long as the virtual machine, so it has no way to be unloaded. */
static int __init sensors_init(void)
{
    struct platform_device *board = platform_device_register_simple("lcdd-sensors", -1, NULL, 0);

    if (IS_ERR(board))
        return PTR_ERR(board);
    monitor = hwmon_device_register_with_info(&board->dev, "rpi_volt", NULL, &chip, NULL);
    if (IS_ERR(monitor))
        return PTR_ERR(monitor);
    debugfs_create_file_unsafe("lcdd_undervoltage", 0200, NULL, NULL, &undervoltage_fops);
    return add_radio();
}
module_init(sensors_init);

MODULE_DESCRIPTION("Simulated sensors for lcdd's tests");
MODULE_LICENSE("Dual MIT/GPL");
