#include "text/records.h"

#include <algorithm>

namespace srgm {
namespace {

constexpr std::string_view kPadding = " \t\r\n\x1a";

std::string_view trimmed(const std::string_view text) {
  const std::size_t first = text.find_first_not_of(kPadding);
  if (first == std::string_view::npos) return "";
  return text.substr(first, text.find_last_not_of(kPadding) - first + 1);
}

}  // namespace

// With a space as separator, a run of spaces and tabs is one separator.
bool RecordReader::is_separator(const char c) const {
  return c == separator_ || (separator_ == ' ' && c == '\t');
}

bool RecordReader::is_blank(const char c) const {
  return c == ' ' || (c == '\t' && separator_ != '\t');
}

bool RecordReader::at_field_end() const {
  return at_ == text_.size() || is_separator(text_[at_]) ||
         text_[at_] == '\n' || text_[at_] == '\r';
}

void RecordReader::skip_blanks() {
  while (at_ < text_.size() && is_blank(text_[at_])) ++at_;
}

// Reads from an opening quote. False unless the closing one ends the field.
bool RecordReader::read_quoted(std::string& out) {
  out.clear();
  for (++at_; at_ < text_.size(); ++at_) {
    if (text_[at_] == '"') {
      ++at_;
      if (at_ == text_.size() || text_[at_] != '"') {
        if (!at_field_end()) skip_blanks();
        return at_field_end();
      }
    }
    out.push_back(text_[at_]);
  }
  out.push_back('\n');
  return false;
}

// A quotation that closes on its own line with more text after it, as in
// `"Save" crashes`, is plain text. One that runs on would swallow records.
bool RecordReader::read_field(std::string& out) {
  skip_blanks();
  const std::size_t start = at_;
  if (at_ < text_.size() && text_[at_] == '"') {
    if (read_quoted(out)) return true;
    if (out.find_first_of("\r\n") != std::string::npos) return false;
    at_ = start;
  }
  while (!at_field_end()) ++at_;
  out.assign(text_.substr(start, at_ - start));
  return true;
}

RecordStatus RecordReader::next() {
  if (at_ == text_.size()) return RecordStatus::kEnd;
  start_ = at_;
  ++row_;
  size_ = 0;
  filled_ = 0;
  char ending = separator_;
  while (is_separator(ending)) {
    if (size_ == kMaxFields) return RecordStatus::kTooWide;
    const auto index = static_cast<std::size_t>(size_++);
    if (index == fields_.size()) fields_.emplace_back();
    if (!read_field(fields_[index])) return RecordStatus::kOpenQuote;
    if (!trimmed(fields_[index]).empty()) filled_ = size_;
    ending = at_ < text_.size() ? text_[at_++] : '\n';
  }
  if (ending == '\r' && at_ < text_.size() && text_[at_] == '\n') ++at_;
  return RecordStatus::kRead;
}

std::string_view RecordReader::field(const int index) const {
  if (index >= size_) return "";
  return trimmed(fields_[static_cast<std::size_t>(index)]);
}

bool RecordReader::joins_records() const {
  const auto is_break = [](const char c) { return c == '\n' || c == '\r'; };
  const std::string_view record = text_.substr(start_, at_ - start_);
  int lines = 0;
  for (auto from = record.begin(); from != record.end();) {
    const auto to = std::find_if(from, record.end(), is_break);
    if (std::count(from, to, separator_) != size_ - 1) return false;
    ++lines;
    from = std::find_if_not(to, record.end(), is_break);
  }
  // Whoever doubles a quotation mark has also placed the others with care.
  return lines > 1 && record.find("\"\"") == std::string_view::npos;
}

}  // namespace srgm
