// ISA-L over GF(256), with 1 KiB blocks.  Build: gcc -O2 isal.c -lisal
//   isal speed G     megabytes of a generation a second: to encode G packets, and to multiply them by a known inverse
//   isal solve G B   reads G packets, each G factors and then B bytes, and writes the G blocks
#include <isa-l/erasure_code.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

typedef unsigned char byte;

static byte **rows(int count, int size) {
  byte **list = malloc(count * sizeof *list);
  byte *all = aligned_alloc(64, (count * size + 63) / 64 * 64);
  for (int i = 0; i < count; i++) list[i] = all + i * size;
  return list;
}

static void times(int g, int size, byte *matrix, byte **from, byte **to) {
  static byte *tables;
  if (!tables) tables = aligned_alloc(64, 64 * g * g);
  ec_init_tables(g, g, matrix, tables);
  ec_encode_data(size, g, g, tables, from, to);
}

// The best of five rounds of a tenth of a second.
static double speed(int g, byte *matrix, byte **from, byte **to) {
  double best = 0;
  for (int round = 0; round < 5; round++) {
    long calls = 0;
    clock_t start = clock(), spent;
    do {
      for (int i = 0; i < 8; i++, calls++) times(g, 1024, matrix, from, to);
    } while ((spent = clock() - start) < CLOCKS_PER_SEC / 10);
    double rate = calls * g * 1024e-6 * CLOCKS_PER_SEC / spent;
    if (rate > best) best = rate;
  }
  return best;
}

int main(int argc, char **argv) {
  if (argc < 3) return 2;
  int g = atoi(argv[2]), size = argc > 3 ? atoi(argv[3]) : 1024;
  byte *matrix = malloc(g * g), *copy = malloc(g * g), *inverse = malloc(g * g);
  byte **blocks = rows(g, size), **packets = rows(g, size), **solved = rows(g, size);
  if (strcmp(argv[1], "solve") == 0) {
    for (int i = 0; i < g; i++)
      if (!fread(matrix + i * g, g, 1, stdin) || !fread(packets[i], size, 1, stdin)) return 2;
    if (gf_invert_matrix(matrix, inverse, g) != 0) return 1;
    times(g, size, inverse, packets, solved);
    return !fwrite(solved[0], g * size, 1, stdout);
  }
  for (int i = 0; i < g * size; i++) blocks[0][i] = rand() >> 8;
  do {
    for (int i = 0; i < g * g; i++) copy[i] = matrix[i] = rand() >> 8;
  } while (gf_invert_matrix(copy, inverse, g) != 0);
  double encode = speed(g, matrix, blocks, packets), multiply = speed(g, inverse, packets, solved);
  printf("encode=%.1f multiply=%.1f\n", encode, multiply);
  return memcmp(blocks[0], solved[0], g * size) != 0;
}
