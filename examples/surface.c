/* Maps a gray8 surface, and sweeps four bands of gray across it.
 *
 *     cc -o surface examples/surface.c
 *     ./surface /run/lcdd/wide.fb 240 64
 */
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

int main(int argc, char **argv)
{
    const int width = argc == 4 ? atoi(argv[2]) : 0, height = argc == 4 ? atoi(argv[3]) : 0;
    if (width <= 0 || height <= 0) {
        fprintf(stderr, "usage: %s SURFACE WIDTH HEIGHT\n", argv[0]);
        return 2;
    }
    const int file = open(argv[1], O_RDWR);
    uint8_t *pixels = file < 0 ? MAP_FAILED
                               : mmap(NULL, (size_t)width * height, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    if (pixels == MAP_FAILED) {
        perror(argv[1]);
        return 1;
    }
    /* The daemon notices by itself: there is nothing to call. */
    for (int x = 0; x < width; x++) {
        for (int y = 0; y < height; y++)
            pixels[y * width + x] = 85 * (4 * x / width);
        usleep(4000);
    }
    return 0;
}
