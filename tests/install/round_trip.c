#include "round_trip.h"

int main(void) { return !huffkit_works() || huffkit_version_number() != HUFFKIT_VERSION_NUMBER; }
