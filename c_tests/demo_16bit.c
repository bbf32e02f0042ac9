/* Compresses and restores files as 16-bit symbols with each engine: demo_16bit [FILE...] */
#include "demo.h"

int main(int argc, char **argv) {
    return run_demo(argc, argv, 16);
}
