// The headers work among the macros of <windows.h>, with which so many programs start.
#include <algorithm>
#include <iterator>
#include <limits>
#include <memory>
#include <stdexcept>
#include <streambuf>
#include <string>
#include <vector>

#include <windows.h>
// MinGW's C++ library switches these off, which Microsoft's does not.
#ifndef min
#define min(a, b) (((a) < (b)) ? (a) : (b))
#define max(a, b) (((a) > (b)) ? (a) : (b))
#endif

#include <huffkit.hpp>
#include <huffkit_inline.h>

int main() {
    const std::string text = "abracadabra";
    return huffkit::decompress<std::string>(huffkit::compress(text)) != text;
}
