# Run `make small TARGET=thumbv7em-none-eabihf` in the project's root, and then `make run` here.
# It needs arm-none-eabi-gcc with newlib, qemu-system-arm and the huffkit command.

LIBRARY ?= ../../build/small/libhuffkit.a
OUT ?= ../../build/cortex-m4
HUFFKIT ?= huffkit
TEXT ?= ../../include/huffkit.h

LINK = arm-none-eabi-gcc -mcpu=cortex-m4 -mthumb -mfloat-abi=hard -mfpu=fpv4-sp-d16 -Os -Wall -Wextra \
	-ffunction-sections -Wl,--gc-sections --specs=nano.specs -nostartfiles -T board.ld \
	-I. -I../../include -Wa,-I"$(OUT)" $(CFLAGS) board.c
RUN = qemu-system-arm -M mps2-an386 -display none -semihosting -kernel

.PHONY: run frame program

run: frame
	$(LINK) restore.c "$(LIBRARY)" -o "$(OUT)/restore.elf"
	$(RUN) "$(OUT)/restore.elf" >"$(OUT)/restored"
	cmp "$(OUT)/restored" "$(TEXT)"
	$(LINK) decode.c "$(LIBRARY)" -o "$(OUT)/decode.elf"
	$(RUN) "$(OUT)/decode.elf"

frame:
	mkdir -p "$(OUT)"
	"$(HUFFKIT)" --block-size 4096 -c "$(TEXT)" >"$(OUT)/text.hk"

# Builds and runs another program on this board: `make program SOURCE=yours.c`.
program:
	mkdir -p "$(OUT)"
	$(LINK) "$(SOURCE)" "$(LIBRARY)" -o "$(OUT)/program.elf"
	$(RUN) "$(OUT)/program.elf"
