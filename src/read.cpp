// Delimited text for the file readers. The first pass measures the records, so
// that R can refuse a file before the second allocates its cells.
#include "adapter.h"
#include "text/records.h"

namespace {

using srgm::RecordReader;
using srgm::RecordStatus;

RecordReader open_records(const Rcpp::RawVector& bytes,
                          const std::string& separator) {
  return {{reinterpret_cast<const char*>(RAW(bytes)),
           static_cast<std::size_t>(bytes.size())},
          separator.at(0)};
}

// Moves to the next record that is not blank.
RecordStatus next_filled(RecordReader& reader) {
  constexpr int kRowsBetweenChecks = 8192;
  RecordStatus status = RecordStatus::kRead;
  do {
    status = reader.next();
    if (reader.row() % kRowsBetweenChecks == 0) Rcpp::checkUserInterrupt();
  } while (status == RecordStatus::kRead && reader.filled() == 0);
  return status;
}

const char* problem_name(const RecordStatus status) {
  if (status == RecordStatus::kOpenQuote) return "quote";
  return status == RecordStatus::kTooWide ? "wide" : "";
}

}  // namespace

// The shape of the first `most` records that are not blank.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_record_shapes(const Rcpp::RawVector& bytes,
                             const std::string& separator, const double most) {
  RecordReader reader = open_records(bytes, separator);
  std::vector<int> row;
  std::vector<int> fields;
  std::vector<int> filled;
  std::vector<int> joined;
  RecordStatus status = RecordStatus::kRead;
  while (static_cast<double>(row.size()) < most) {
    status = next_filled(reader);
    if (status != RecordStatus::kRead) break;
    row.push_back(reader.row());
    fields.push_back(reader.fields());
    filled.push_back(reader.filled());
    if (reader.joins_records()) joined.push_back(reader.row());
  }
  return Rcpp::List::create(
      Rcpp::Named("row") = row, Rcpp::Named("fields") = fields,
      Rcpp::Named("filled") = filled, Rcpp::Named("joined") = joined,
      Rcpp::Named("problem") = problem_name(status),
      Rcpp::Named("last") = reader.row());
}

// The given columns, numbered from 1, of the first `rows` such records.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_record_cells(const Rcpp::RawVector& bytes,
                            const std::string& separator, const int rows,
                            const Rcpp::IntegerVector& columns) {
  RecordReader reader = open_records(bytes, separator);
  const R_xlen_t width = columns.size();
  Rcpp::List cells(width);
  for (R_xlen_t j = 0; j < width; ++j) cells[j] = Rcpp::CharacterVector(rows);
  for (int i = 0; i < rows && next_filled(reader) == RecordStatus::kRead; ++i) {
    for (R_xlen_t j = 0; j < width; ++j) {
      const std::string_view text = reader.field(columns[j] - 1);
      SET_STRING_ELT(
          VECTOR_ELT(cells, j), i,
          Rf_mkCharLenCE(text.data(), static_cast<int>(text.size()), CE_UTF8));
    }
  }
  return cells;
}
