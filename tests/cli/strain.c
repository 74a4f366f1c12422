/* Preloaded into the program under test, it makes a machine look strained. Each variable turns one fault on:
 *   LOCK_ERRNO     every file lock fails with this number
 *   MOST_THREADS   only so many threads may run beside the first
 *   JOURNAL_BYTES  the disk is full once a journal has this size
 *   SYNC_ERRNO     syncing an unfinished output file fails with this number
 *   TEMPORARY_ERRNO  every write to a temporary file of SQLite fails with this number
 *   KILL_AT_WRITE  the program is killed at this write to a database or its journal
 *   SIGNAL_IN_OUTPUT  this signal comes once, while an output file is unfinished */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define REAL(name) ((__typeof__(&name))dlsym(RTLD_NEXT, #name))

static long setting(const char *name) {
    const char *value = getenv(name);
    return value ? atol(value) : -1;
}

static int fail(long number) {
    errno = (int)number;
    return -1;
}

static int has_in_name(int file, const char *part) {
    char link[64], name[4096] = {0};
    snprintf(link, sizeof link, "/proc/self/fd/%d", file);
    return readlink(link, name, sizeof name - 1) > 0 && strstr(name, part);
}

int flock(int file, int operation) {
    static int has_signalled;
    if (setting("SIGNAL_IN_OUTPUT") > 0 && !has_signalled && has_in_name(file, "/.minifield-")) {
        has_signalled = 1;
        fputs("signal raised\n", stderr);
        raise((int)setting("SIGNAL_IN_OUTPUT"));
    }
    return setting("LOCK_ERRNO") > 0 ? fail(setting("LOCK_ERRNO")) : REAL(flock)(file, operation);
}

int fdatasync(int file) {
    int fails = setting("SYNC_ERRNO") > 0 && has_in_name(file, "/.minifield-");
    return fails ? fail(setting("SYNC_ERRNO")) : REAL(fdatasync)(file);
}

#define FCNTL(name)                                                                          \
    int name(int file, int command, ...) {                                                   \
        va_list rest;                                                                        \
        va_start(rest, command);                                                             \
        void *argument = va_arg(rest, void *);                                               \
        va_end(rest);                                                                        \
        int is_lock = command == F_SETLK || command == F_SETLKW || command == F_GETLK;       \
        if (is_lock && setting("LOCK_ERRNO") > 0) return fail(setting("LOCK_ERRNO"));        \
        return REAL(name)(file, command, argument);                                          \
    }
FCNTL(fcntl)
FCNTL(fcntl64)

ssize_t pwrite64(int file, const void *bytes, size_t count, off64_t offset) {
    static _Atomic long writes;
    if (++writes == setting("KILL_AT_WRITE")) raise(SIGKILL);
    if (setting("TEMPORARY_ERRNO") > 0 && has_in_name(file, "/etilqs_")) return fail(setting("TEMPORARY_ERRNO"));
    long most = setting("JOURNAL_BYTES");
    if (most >= 0 && offset + (long)count > most && has_in_name(file, "-journal")) return fail(ENOSPC);
    return REAL(pwrite64)(file, bytes, count, offset);
}

static _Atomic long threads;

struct task {
    void *(*start)(void *);
    void *argument;
};

static void *counted(void *given) {
    struct task task = *(struct task *)given;
    free(given);
    void *result = task.start(task.argument);
    threads--;
    return result;
}

int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*start)(void *), void *argument) {
    long most = setting("MOST_THREADS");
    if (++threads > most && most >= 0) {
        threads--;
        return EAGAIN;
    }
    struct task *task = malloc(sizeof *task);
    *task = (struct task){start, argument};
    return REAL(pthread_create)(thread, attributes, counted, task);
}
