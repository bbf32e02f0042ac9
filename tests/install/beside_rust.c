#include "round_trip.h"

size_t other_digits(uint32_t number);

int main(void) { return !huffkit_works() || other_digits(12345) != 5 || other_digits(0) != 0; }
