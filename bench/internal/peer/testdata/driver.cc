// driver QUESTION bytes|utf8 BLOCK PATTERNS TEXT times the engine that the header ENGINE defines.
// It prints the best seconds and the checksum. Package peer explains the arguments.
#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <sstream>
#include <string>
#include <string_view>
#include <vector>

enum Question { Test, Spans, Groups, FirstGroups };

static void need(bool ok, const char *what) {
    if (!ok) {
        fprintf(stderr, "%s\n", what);
        exit(1);
    }
}

// The library lacks the pattern's syntax, or the question.
static void refuse_unless(bool ok) {
    if (!ok) exit(3);
}

// It defines Engine(patterns, question, utf8), with a method checksum(text). No pattern matches the empty string.
#include ENGINE

static std::string read_file(const char *path) {
    std::ifstream file(path, std::ios::binary);
    need(file.good(), path);
    std::ostringstream content;
    content << file.rdbuf();
    return content.str();
}

static std::vector<std::string_view> cut(std::string_view text, size_t block) {
    std::vector<std::string_view> parts;
    while (!text.empty()) {
        parts.push_back(text.substr(0, block ? block : text.find('\n')));
        text.remove_prefix(std::min(text.size(), parts.back().size() + (block == 0)));
    }
    return parts;
}

static Question parse_question(std::string_view name) {
    if (name == "test") return Test;
    if (name == "spans") return Spans;
    if (name == "groups") return Groups;
    need(name == "firstgroups", "no such question");
    return FirstGroups;
}

static double now() {
    return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

int main(int argc, char **argv) {
    need(argc == 6, "usage: driver QUESTION bytes|utf8 BLOCK PATTERNS TEXT");
    const std::string source = read_file(argv[4]);
    const std::string text = read_file(argv[5]);
    const auto lines = cut(source, 0);
    const auto parts = cut(text, atol(argv[3]));
    Engine engine({lines.begin(), lines.end()}, parse_question(argv[1]), std::string_view(argv[2]) == "utf8");

    const double patience = 0.3;  // seconds, as for the Go side
    double best = 1e9;
    long sum = 0;
    int passes = 0;
    for (double begin = now(); passes < 2 || now() - begin < patience; passes++) {
        double start = now();
        sum = 0;
        for (auto part : parts) sum += engine.checksum(part);
        best = std::min(best, now() - start);
    }
    printf("%.9f %ld\n", best, sum);
}
