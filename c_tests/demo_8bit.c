/* Compresses and restores files as 8-bit symbols with each engine: demo_8bit [FILE...] */
#include "demo.h"

int main(int argc, char **argv) {
    return run_demo(argc, argv, 8);
}
