#include <re2/re2.h>

class Engine {
public:
    Engine(const std::vector<std::string> &patterns, Question question, bool utf8)
        : question(question), re(patterns[0], options(utf8)) {
        refuse_unless(patterns.size() == 1 && re.ok());
        if (question == Spans) groups.resize(1);
        if (question == Groups || question == FirstGroups) groups.resize(1 + re.NumberOfCapturingGroups());
    }

    long checksum(std::string_view text) {
        const re2::StringPiece piece(text.data(), text.size());
        long sum = 0;
        size_t from = 0;
        while (re.Match(piece, from, text.size(), RE2::UNANCHORED, groups.data(), groups.size())) {
            if (question == Test) return 1;
            for (auto group : groups)
                if (group.data()) sum += 2 * (group.data() - text.data() + 1) + group.size();
            if (question == FirstGroups) break;
            from = groups[0].data() - text.data() + groups[0].size();
        }
        return sum;
    }

private:
    static RE2::Options options(bool utf8) {
        RE2::Options o(RE2::Quiet);
        o.set_encoding(utf8 ? RE2::Options::EncodingUTF8 : RE2::Options::EncodingLatin1);
        o.set_max_mem(64 << 20);
        return o;
    }

    Question question;
    RE2 re;
    std::vector<re2::StringPiece> groups;
};
