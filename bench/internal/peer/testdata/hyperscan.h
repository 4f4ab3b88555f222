#include <hs/hs.h>

// Hyperscan reports every offset at which a match ends, with the leftmost start. Merging the reports
// that overlap gives most patterns the matches of the other engines; the checksum tells when it does not.
class Engine {
public:
    Engine(const std::vector<std::string> &patterns, Question question, bool utf8) : question(question) {
        refuse_unless(question == Test || (question == Spans && patterns.size() == 1));
        std::vector<const char *> sources;
        std::vector<unsigned> flags, numbers;
        for (const auto &pattern : patterns) {
            sources.push_back(pattern.c_str());
            flags.push_back((question == Test ? HS_FLAG_SINGLEMATCH | HS_FLAG_ALLOWEMPTY : HS_FLAG_SOM_LEFTMOST) |
                            (utf8 ? HS_FLAG_UTF8 : 0));
            numbers.push_back(numbers.size() + 1);
        }
        hs_compile_error_t *error;
        refuse_unless(hs_compile_multi(sources.data(), flags.data(), numbers.data(), sources.size(), HS_MODE_BLOCK,
                                       nullptr, &database, &error) == HS_SUCCESS);
        need(hs_alloc_scratch(database, &scratch) == HS_SUCCESS, "no scratch space");
    }

    long checksum(std::string_view text) {
        Tally tally;
        need(hs_scan(database, text.data(), text.size(), 0, scratch, question == Test ? on_pattern : on_span, &tally) ==
                 HS_SUCCESS,
             "the scan failed");
        return tally.sum + tally.last();
    }

private:
    using Offset = unsigned long long;

    struct Tally {
        long sum = 0;
        Offset start = 0, end = 0;  // of the last match, which may yet grow
        long last() const { return end ? start + end + 2 : 0; }
    };

    static int on_pattern(unsigned number, Offset, Offset, unsigned, void *context) {
        static_cast<Tally *>(context)->sum += number;
        return 0;
    }

    static int on_span(unsigned, Offset start, Offset end, unsigned, void *context) {
        Tally &tally = *static_cast<Tally *>(context);
        if (start >= tally.end)
            tally.sum += tally.last();
        else if (start > tally.start)
            return 0;
        tally.start = start;
        tally.end = end;
        return 0;
    }

    Question question;
    hs_database_t *database;
    hs_scratch_t *scratch = nullptr;
};
