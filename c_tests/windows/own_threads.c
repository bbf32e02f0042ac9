/* The library's threads write the same bytes, and a call does without those that cannot start. */
#include "../check.h"
#include <windows.h>

static int requests, allowed;

static HANDLE WINAPI ration_threads(SECURITY_ATTRIBUTES *attributes, SIZE_T stack_size,
                                    LPTHREAD_START_ROUTINE start, void *argument, DWORD flags,
                                    DWORD *id) {
    if (++requests > allowed) return NULL;
    return CreateThread(attributes, stack_size, start, argument, flags, id);
}

/* Puts `ration_threads` in the place of CreateThread among the DLL's imports. */
static void replace_create_thread(void) {
    char *base = (char *)GetModuleHandleA("huffkit.dll");
    CHECK(base);
    const IMAGE_NT_HEADERS *headers = (void *)(base + ((IMAGE_DOS_HEADER *)base)->e_lfanew);
    const IMAGE_DATA_DIRECTORY *parts = headers->OptionalHeader.DataDirectory;
    const IMAGE_IMPORT_DESCRIPTOR *imports =
        (void *)(base + parts[IMAGE_DIRECTORY_ENTRY_IMPORT].VirtualAddress);
    uintptr_t real = (uintptr_t)GetProcAddress(GetModuleHandleA("kernel32.dll"), "CreateThread");
    for (; imports->Name; imports++) {
        for (uintptr_t *slot = (void *)(base + imports->FirstThunk); *slot; slot++) {
            DWORD before;
            if (*slot != real) continue;
            CHECK(VirtualProtect(slot, sizeof *slot, PAGE_READWRITE, &before));
            *slot = (uintptr_t)ration_threads;
            CHECK(VirtualProtect(slot, sizeof *slot, before, &before));
        }
    }
}

int main(void) {
    static unsigned char data[2200000];
    huffkit_codec *codec = new_codec(HUFFKIT_ENGINE_STATIC, 8);
    fill_skewed(data, sizeof data, 1);
    replace_create_thread();
    const size_t alone = check_round_trip(codec, data, sizeof data);
    CHECK(requests == 0);
    CHECK_OK(huffkit_codec_set(codec, HUFFKIT_PARAM_THREADS, 4));
    const int rations[] = {0, 1, 1000};
    for (size_t i = 0; i < COUNT_OF(rations); i++) {
        requests = 0;
        allowed = rations[i];
        CHECK(check_round_trip(codec, data, sizeof data) == alone);
        /* Each of the three calls stops asking at the first refusal. */
        CHECK(allowed == 1000 ? requests > 4 : requests == 3 + allowed);
    }
    huffkit_codec_free(codec);
    return 0;
}
