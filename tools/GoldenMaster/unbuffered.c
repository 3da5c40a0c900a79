/* Preloaded while recording on Linux, so that a crash loses nothing that the program had printed.
   Build: cc -shared -fPIC unbuffered.c -o unbuffered.so */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdio.h>

__attribute__((constructor)) static void unbuffer_stdout(void) { setvbuf(stdout, NULL, _IONBF, 0); }

FILE *fopen(const char *path, const char *mode)
{
    FILE *(*real_fopen)(const char *, const char *) = dlsym(RTLD_NEXT, "fopen");
    FILE *file = real_fopen(path, mode);
    if (file && mode[0] == 'w')
        setvbuf(file, NULL, _IONBF, 0);
    return file;
}
