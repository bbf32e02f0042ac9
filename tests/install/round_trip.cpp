#include <huffkit.hpp>
#include <string>

int main() {
    const std::string plain = "abracadabra";
    return huffkit::decompress<std::string>(huffkit::compress(plain)) != plain;
}
