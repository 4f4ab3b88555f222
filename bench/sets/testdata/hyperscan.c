// hyperscan RULES TEXT BLOCK times Hyperscan as command sets times the others. RULES has a pattern
// on each line, and a BLOCK of 0 means lines. It prints the best seconds and the checksum.
#include <hs/hs.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static void need(int ok, const char *what) {
    if (!ok) {
        fprintf(stderr, "%s\n", what);
        exit(1);
    }
}

static char *slurp(const char *path, size_t *size) {
    FILE *file = fopen(path, "rb");
    need(file && !fseek(file, 0, SEEK_END), path);
    *size = ftell(file);
    rewind(file);
    char *data = calloc(*size + 1, 1);
    need(data && fread(data, 1, *size, file) == *size, path);
    fclose(file);
    return data;
}

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return t.tv_sec + t.tv_nsec / 1e9;
}

static int add(unsigned rule, unsigned long long from, unsigned long long to, unsigned flags, void *sum) {
    *(long *)sum += rule + 1;
    return 0;
}

static hs_database_t *compile(char *rules, size_t size) {
    const char **patterns = calloc(size + 1, sizeof *patterns);
    unsigned *flags = calloc(size + 1, sizeof *flags), *ids = calloc(size + 1, sizeof *ids), count = 0;
    need(patterns && flags && ids, "out of memory");
    for (char *rule = strtok(rules, "\n"); rule; rule = strtok(NULL, "\n"), count++) {
        patterns[count] = rule;
        ids[count] = count;
        flags[count] = HS_FLAG_SINGLEMATCH | HS_FLAG_ALLOWEMPTY;
        for (char *c = rule; *c; c++)
            if (*c & 0x80) flags[count] |= HS_FLAG_UTF8;
    }
    hs_database_t *database;
    hs_compile_error_t *error;
    if (hs_compile_multi(patterns, flags, ids, count, HS_MODE_BLOCK, NULL, &database, &error) != HS_SUCCESS)
        need(0, error->message);
    return database;
}

int main(int argc, char **argv) {
    need(argc == 4, "usage: hyperscan RULES TEXT BLOCK");
    size_t size, block = atol(argv[3]), count = 0;
    char *rules = slurp(argv[1], &size);
    hs_database_t *database = compile(rules, size);
    hs_scratch_t *scratch = NULL;
    need(hs_alloc_scratch(database, &scratch) == HS_SUCCESS, "no scratch space");

    char *text = slurp(argv[2], &size);
    struct { size_t start, length; } *parts = calloc(size + 1, sizeof *parts);
    need(parts != NULL, "out of memory");
    for (size_t at = 0; at < size; count++) {
        size_t length = block && block < size - at ? block : size - at;
        char *newline = block ? NULL : memchr(text + at, '\n', length);
        if (newline) length = newline - (text + at);
        parts[count].start = at;
        parts[count].length = length;
        at += length + (newline != NULL);
    }

    double best = 1e9, begin = now();
    long sum = 0;
    while (now() - begin < 0.5) {
        double start = now();
        sum = 0;
        for (size_t i = 0; i < count; i++)
            need(hs_scan(database, text + parts[i].start, parts[i].length, 0, scratch, add, &sum) == HS_SUCCESS, "the scan failed");
        double took = now() - start;
        if (took < best) best = took;
    }
    printf("%.9f %ld\n", best, sum);
}
