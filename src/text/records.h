// Splits delimited text into records and fields, after RFC 4180. It guesses
// nothing and skips nothing but blank records, so that every problem can be
// reported with the row that a spreadsheet would show.
#ifndef SRGM_TEXT_RECORDS_H_
#define SRGM_TEXT_RECORDS_H_

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace srgm {

enum class RecordStatus { kRead, kEnd, kOpenQuote, kTooWide };

class RecordReader {
 public:
  // As many columns as a spreadsheet holds.
  static constexpr int kMaxFields = 16384;

  // `text` must outlive the reader. Lines end in LF, CRLF or CR.
  RecordReader(const std::string_view text, const char separator)
      : text_(text), separator_(separator) {}

  // Reads the next record, which may be blank.
  RecordStatus next();

  // The record's number, from 1. A quoted line break does not start a record.
  int row() const { return row_; }
  int fields() const { return size_; }
  // The position of the last field that is not empty; 0 in a blank record.
  int filled() const { return filled_; }
  // A field without its quotes or surrounding blanks; empty past the last.
  std::string_view field(int index) const;
  // Does the record span lines that each have as many fields as it has? Then
  // two stray quotation marks have probably joined several records.
  bool joins_records() const;

 private:
  bool is_separator(char c) const;
  bool is_blank(char c) const;
  bool at_field_end() const;
  void skip_blanks();
  bool read_field(std::string& out);
  bool read_quoted(std::string& out);

  std::string_view text_;
  char separator_;
  std::size_t start_ = 0;
  std::size_t at_ = 0;
  int row_ = 0;
  int size_ = 0;
  int filled_ = 0;
  std::vector<std::string> fields_;
};

}  // namespace srgm

#endif  // SRGM_TEXT_RECORDS_H_
