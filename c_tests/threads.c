/* The library's own threads, and forking. */
/* Needs Unix. */
#define _DEFAULT_SOURCE
#include "check.h"
#include <dirent.h>
#include <sys/wait.h>
#include <unistd.h>

enum { SIZE = 2200000 };
static unsigned char data[SIZE];

/* The threads of this process, or 0 where the system does not list them. */
static int count_threads(void) {
    DIR *tasks = opendir("/proc/self/task");
    int count = 0;
    if (!tasks) return 0;
    for (struct dirent *entry; (entry = readdir(tasks));) count += entry->d_name[0] != '.';
    closedir(tasks);
    return count;
}

static void no_thread_outlives_a_call_and_a_child_can_go_on(void) {
    huffkit_codec *codec = new_codec(HUFFKIT_ENGINE_STATIC, 8);
    size_t alone = check_round_trip(codec, data, SIZE);
    int before = count_threads(), status;
    pid_t child;
    CHECK_OK(huffkit_codec_set(codec, HUFFKIT_PARAM_THREADS, 4));
    CHECK(check_round_trip(codec, data, SIZE) == alone);
    /* The kernel may list a joined thread for a moment. */
    for (int tries = 0; tries < 1000 && count_threads() != before; tries++) usleep(1000);
    CHECK(count_threads() == before);

    CHECK((child = fork()) >= 0);
    alarm(300);
    CHECK(check_round_trip(codec, data, SIZE) == alone);
    huffkit_codec_free(codec);
    if (child == 0) exit(0);
    CHECK(waitpid(child, &status, 0) == child && status == 0);
    alarm(0);
}

int main(void) {
    fill_skewed(data, SIZE, 1);
    no_thread_outlives_a_call_and_a_child_can_go_on();
    return 0;
}
