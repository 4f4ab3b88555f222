/* This is driver.go for flex: driver FILE. */
#include <time.h>

int main(int argc, char **argv) {
	FILE *file = fopen(argv[1], "rb");
	fseek(file, 0, SEEK_END);
	long size = ftell(file);
	rewind(file);
	char *text = calloc(size + 2, 1);
	if (fread(text, 1, size, file) != size)
		return 1;
	struct timespec start, end;
	uint32_t sum;
	for (int pass = 0; pass < 2; pass++) {
		yy_scan_buffer(text, size + 2);
		sum = tally = 0;
		clock_gettime(CLOCK_MONOTONIC, &start);
		for (int kind; (kind = yylex());)
			sum = sum * 31 + kind * yyleng;
		clock_gettime(CLOCK_MONOTONIC, &end);
	}
	printf("%f %u\n", end.tv_sec - start.tv_sec + (end.tv_nsec - start.tv_nsec) / 1e9, sum + tally);
}
