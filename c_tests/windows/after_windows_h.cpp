// The headers work among the macros of <windows.h>, with which so many programs start.
#include <algorithm>
#include <iterator>
#include <limits>
#include <memory>
#include <stdexcept>
#include <streambuf>
#include <string>
#include <vector>

// MinGW's C++ library switches min and max off, which Microsoft's does not.
#undef NOMINMAX
#include <windows.h>
#if !defined(min) || !defined(max)
#error the test needs these macros
#endif

#include <huffkit.hpp>
#include <huffkit_inline.h>

int main() {
    const std::string text = "abracadabra";
    return huffkit::decompress<std::string>(huffkit::compress(text)) != text;
}
