// SPDX-License-Identifier: MIT OR GPL-2.0
/*
 * A Raspberry Pi's header for a machine that has none: GPIO, SPI, I2C, PWM and a backlight.
 * Whatever reaches them is listed in /proc/wires, one event a line, after its time in
 * nanoseconds. Writing to that file empties it.
 */
#include <linux/backlight.h>
#include <linux/delay.h>
#include <linux/gpio/driver.h>
#include <linux/i2c.h>
#include <linux/irq.h>
#include <linux/module.h>
#include <linux/pinctrl/pinconf-generic.h>
#include <linux/platform_device.h>
#include <linux/proc_fs.h>
#include <linux/pwm.h>
#include <linux/sched/signal.h>
#include <linux/spi/spi.h>
#include <linux/vmalloc.h>

#define RECORD_SIZE (64 << 20)
#define BACKPACK_ADDRESS 0x27
#define OLED_ADDRESS 0x3C
#define HEADER_LINES 58
#define I2C_HZ 100000

static char *record;
static size_t recorded;
static DEFINE_MUTEX(record_lock);

static bool hang;
module_param(hang, bool, 0600);
MODULE_PARM_DESC(hang, "The next change of a line returns only when its caller is killed");

/* A full record ends in the middle of a line, which the reader rejects. */
#define append(...) (recorded += scnprintf(record + recorded, RECORD_SIZE - recorded, __VA_ARGS__))

static __printf(3, 4) void note(const u8 *bytes, size_t count, const char *format, ...)
{
	va_list arguments;
	struct va_format event = { format, &arguments };

	va_start(arguments, format);
	mutex_lock(&record_lock);
	append("%llu %pV", ktime_get_ns(), &event);
	while (count--)
		append(" %u", *bytes++);
	append("\n");
	mutex_unlock(&record_lock);
	va_end(arguments);
}

static ssize_t record_read(struct file *file, char __user *to, size_t count, loff_t *offset)
{
	ssize_t copied;

	mutex_lock(&record_lock);
	copied = simple_read_from_buffer(to, count, offset, record, recorded);
	mutex_unlock(&record_lock);
	return copied;
}

static ssize_t record_empty(struct file *file, const char __user *from, size_t count, loff_t *offset)
{
	mutex_lock(&record_lock);
	recorded = 0;
	mutex_unlock(&record_lock);
	return count;
}

static const struct proc_ops record_file = { .proc_read = record_read, .proc_write = record_empty };

/* A transfer lasts as long as on a wire, because drivers count that time towards their waits. */
static void take_bit_times(u64 bits, u32 hz)
{
	fsleep(DIV_ROUND_UP_ULL(bits * USEC_PER_SEC, hz));
}

static void line_set(struct gpio_chip *chip, unsigned int line, int level)
{
	if (xchg(&hang, false))
		while (!fatal_signal_pending(current))
			schedule_timeout_killable(HZ);
	note(NULL, 0, "line %u %d", line, !!level);
}

static int line_output(struct gpio_chip *chip, unsigned int line, int level)
{
	line_set(chip, line, level);
	return 0;
}

/* Only this ends the drive: like a Pi, the chip goes on driving a line that is released. */
static int line_input(struct gpio_chip *chip, unsigned int line)
{
	note(NULL, 0, "input %u", line);
	return 0;
}

static bool pulled_up[HEADER_LINES];
static bool grounded[HEADER_LINES];
static int first_interrupt;

static int line_get(struct gpio_chip *chip, unsigned int line)
{
	return pulled_up[line] && !grounded[line];
}

static int line_configure(struct gpio_chip *chip, unsigned int line, unsigned long setting)
{
	enum pin_config_param kind = pinconf_to_config_param(setting);

	if (kind != PIN_CONFIG_BIAS_PULL_UP && kind != PIN_CONFIG_BIAS_PULL_DOWN)
		return -ENOTSUPP;
	pulled_up[line] = kind == PIN_CONFIG_BIAS_PULL_UP;
	return 0;
}

static int line_interrupt(struct gpio_chip *chip, unsigned int line)
{
	return first_interrupt + line;
}

static void ignore_interrupt(struct irq_data *data)
{
}

static struct irq_chip edge_chip = { .name = "wires", .irq_mask = ignore_interrupt, .irq_unmask = ignore_interrupt };

static int add_interrupts(void)
{
	int line;

	first_interrupt = irq_alloc_descs(-1, 0, HEADER_LINES, NUMA_NO_NODE);
	if (first_interrupt < 0)
		return first_interrupt;
	for (line = 0; line < HEADER_LINES; line++) {
		irq_set_chip_and_handler(first_interrupt + line, &edge_chip, handle_simple_irq);
		irq_modify_status(first_interrupt + line, IRQ_NOREQUEST | IRQ_NOAUTOEN, IRQ_NOPROBE);
	}
	return 0;
}

static int move_button(const char *text, const struct kernel_param *parameter)
{
	unsigned int line, closed;
	int before;

	if (sscanf(text, "%u %u", &line, &closed) != 2 || line >= HEADER_LINES)
		return -EINVAL;
	before = line_get(NULL, line);
	grounded[line] = closed;
	if (line_get(NULL, line) != before)
		generic_handle_irq_safe(first_interrupt + line);
	return 0;
}

static const struct kernel_param_ops button_operations = { .set = move_button };
module_param_cb(button, &button_operations, NULL, 0200);
MODULE_PARM_DESC(button, "LINE 1 closes a button from that line to ground, and LINE 0 opens it");

/* As on some Pi kernels, the header is not chip 0. */
static struct gpio_chip other_chip = { .label = "raspberrypi-exp-gpio", .base = -1, .ngpio = 8 };

/* With no set_multiple, as on a Pi, the kernel moves lines one at a time. */
static struct gpio_chip header_chip = {
	.label = "pinctrl-bcm2711",
	.base = -1,
	.ngpio = HEADER_LINES,
	.can_sleep = true,
	.set = line_set,
	.direction_output = line_output,
	.direction_input = line_input,
	.get = line_get,
	.set_config = line_configure,
	.to_irq = line_interrupt,
};

static void spi_select(struct spi_device *device, bool level)
{
	note(NULL, 0, "select %u %d", device->chip_select, level);
}

static int spi_send(struct spi_controller *controller, struct spi_device *device, struct spi_transfer *transfer)
{
	note(transfer->tx_buf, transfer->tx_buf ? transfer->len : 0, "spi %u %u %u", device->chip_select,
	     (unsigned int)(device->mode & SPI_MODE_X_MASK), transfer->speed_hz);
	take_bit_times(8ULL * transfer->len + 1, transfer->speed_hz);
	return 0;
}

static int add_spi(struct device *parent)
{
	/* spidev binds only to the parts that it lists. */
	struct spi_board_info board = { .modalias = "dh2228fv", .max_speed_hz = 125000000 };
	struct spi_controller *controller = spi_alloc_master(parent, 0);
	int error;

	if (!controller)
		return -ENOMEM;
	controller->bus_num = 0;
	controller->num_chipselect = 2;
	controller->mode_bits = SPI_CPOL | SPI_CPHA;
	controller->bits_per_word_mask = SPI_BPW_MASK(8);
	controller->set_cs = spi_select;
	controller->transfer_one = spi_send;
	error = spi_register_controller(controller);
	for (; !error && board.chip_select < controller->num_chipselect; board.chip_select++)
		error = spi_new_device(controller, &board) ? 0 : -ENODEV;
	return error;
}

static int i2c_send(struct i2c_adapter *adapter, struct i2c_msg *messages, int count)
{
	struct i2c_msg *message;

	for (message = messages; message < messages + count; message++) {
		if (message->addr != BACKPACK_ADDRESS && message->addr != OLED_ADDRESS)
			return -EREMOTEIO;
		if (message->flags & I2C_M_RD)
			memset(message->buf, 0xff, message->len);
		else
			note(message->buf, message->len, "i2c %u %u", message->addr, I2C_HZ);
		take_bit_times(9ULL * message->len + 11, I2C_HZ);
	}
	return count;
}

static u32 i2c_abilities(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
}

static const struct i2c_algorithm i2c_algorithm = { .master_xfer = i2c_send, .functionality = i2c_abilities };
static struct i2c_adapter i2c_adapter = { .name = "wires", .nr = 1, .algo = &i2c_algorithm };

static int pwm_change(struct pwm_chip *chip, struct pwm_device *output, const struct pwm_state *state)
{
	u64 high = state->polarity == PWM_POLARITY_NORMAL ? state->duty_cycle : state->period - state->duty_cycle;

	note(NULL, 0, "pwm %u %llu %llu", output->hwpwm, state->period, state->enabled ? high : 0);
	return 0;
}

static const struct pwm_ops pwm_operations = { .apply = pwm_change, .owner = THIS_MODULE };
static struct pwm_chip pwm_chip = { .ops = &pwm_operations, .npwm = 2 };

static int light_change(struct backlight_device *light)
{
	note(NULL, 0, "light %d", backlight_get_brightness(light));
	return 0;
}

static const struct backlight_ops light_operations = { .update_status = light_change };

/* It starts powered down, as gpio-backlight does. */
static const struct backlight_properties light_properties = {
	.type = BACKLIGHT_RAW,
	.max_brightness = 200,
	.power = FB_BLANK_POWERDOWN,
};

/* Nothing is undone: the module cannot be unloaded, and a failure ends the machine's run. */
static int __init wires_init(void)
{
	struct platform_device *board = platform_device_register_simple("wires", PLATFORM_DEVID_NONE, NULL, 0);
	struct device *parent;

	record = vmalloc(RECORD_SIZE);
	if (IS_ERR(board) || !record || !proc_create("wires", 0600, NULL, &record_file))
		return -ENOMEM;
	parent = &board->dev;
	other_chip.parent = header_chip.parent = i2c_adapter.dev.parent = pwm_chip.dev = parent;
	return add_interrupts() ?:
	       gpiochip_add_data(&other_chip, NULL) ?:
	       gpiochip_add_data(&header_chip, NULL) ?:
	       add_spi(parent) ?:
	       i2c_add_numbered_adapter(&i2c_adapter) ?:
	       pwmchip_add(&pwm_chip) ?:
	       PTR_ERR_OR_ZERO(backlight_device_register("panel", parent, NULL, &light_operations, &light_properties));
}
module_init(wires_init);

MODULE_DESCRIPTION("Recording stand-ins for a Raspberry Pi's buses");
MODULE_LICENSE("Dual MIT/GPL");
