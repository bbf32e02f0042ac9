/* Decodes a line with a table in static memory. It links no allocator. */
#include "board.h"
#include <huffkit_inline.h>

enum { SYMBOLS = 128, MAX_LENGTH = 5, ROOT = 5 };

/* A canonical code, and a line in it. */
static const uint8_t LENGTHS[SYMBOLS] = {
    ['\n'] = 5, [' '] = 3, ['a'] = 4, ['e'] = 3, ['h'] = 3, ['l'] = 3,
    ['n'] = 5, ['o'] = 4, ['r'] = 5, ['s'] = 2, ['t'] = 5,
};
static const uint8_t CODED[] = {
    0x23, 0x43, 0xB4, 0x43, 0xC4, 0x47, 0x68, 0xB7, 0xAB, 0xF1, 0xA1, 0xE2, 0x26, 0xF9, 0xF0,
};

static huffkit_entry table[HUFFKIT_LOOKUP_SIZE(SYMBOLS, MAX_LENGTH, ROOT)];

int main(void) {
    huffkit_summary code;
    if (huffkit_lookup_from_lengths(LENGTHS, SYMBOLS, NULL, HUFFKIT_LAYOUT_MSB, ROOT, table,
                                    sizeof table / sizeof *table, &code) ||
        code.shape != HUFFKIT_SHAPE_COMPLETE)
        return 1;

    huffkit_input in = huffkit_msb_input(CODED, sizeof CODED);
    for (char letter = 0; letter != '\n';) {
        huffkit_msb_refill(&in);
        huffkit_entry entry = huffkit_msb_lookup(table, ROOT, in.window);
        huffkit_msb_take(&in, entry);
        if (huffkit_input_left(&in) < 0) return 1;
        letter = (char)huffkit_entry_value(entry);
        board_write(&letter, 1);
    }
    return 0;
}
