// A sparse tableau without fractions. Each row says `scale * basic = sum of coefficient * column`, with a positive
// scale and coprime integers, so the usual pivot costs one multiplication and one addition per entry.
//
// Rows and columns point at each other's entries, so that an entry is removed in constant time, by moving the last
// one into its place. A basic column occurs in no row. The row of a sum may sleep: it then has no entries.
#pragma once

#include "lia/layer.hpp"
#include "logic/list_pool.hpp"

namespace ctlfo::core::lia {

using Column = Index<struct ColumnTag>;
using Row = Index<struct RowTag>;

struct Summand {
  Column column;
  Integer coefficient;
};

class Tableau {
 public:
  struct Entry {
    Column column;
    std::uint32_t place;  // among the column's occurrences
    Integer coefficient;
  };
  struct Occurrence {
    Row row;
    std::uint32_t place;  // among the row's entries
  };

  explicit Tableau(Context& context) : context_(context), memory_(context.budget.limits()) {}

  void clear();
  Column add_column();
  // Makes `basic`, a column that occurs nowhere yet, the sum of variables, basic or not.
  Row add_row(Column basic, std::span<const Summand> summands);
  // Makes the column of the row's entry at `place` basic.
  void pivot(Row row, std::size_t place);
  // Empties the row of a sum, so that pivots pass it by, until wake() forms it again from the sum's definition.
  void put_to_sleep(Row row);
  void wake(Row row);
  bool is_asleep(Row row) const { return entries_[row].empty(); }

  // Whether all that this file says of rows and columns is so. For assertions.
  bool is_well_formed() const;
  std::size_t row_count() const { return heads_.size(); }
  // Empty for a variable.
  const std::vector<Summand>& definition(Column column) const { return definitions_[column]; }
  // Invalid unless the column is basic.
  Row row_of(Column column) const { return rows_[column]; }
  Column basic(Row row) const { return heads_[row].basic; }
  const Integer& scale(Row row) const { return heads_[row].scale; }
  const std::vector<Entry>& entries(Row row) const { return entries_[row]; }
  const std::vector<Occurrence>& occurrences(Column column) const { return occurrences_[column]; }
  const Integer& coefficient(Occurrence at) const { return entries_[at.row][at.place].coefficient; }

 private:
  struct Head {
    Column basic;
    Integer scale;
    std::size_t spilled_bytes = 0;  // what the row's large coefficients hold on the heap
  };

  void insert(Row row, Column column, Integer coefficient);
  void erase(Row row, std::size_t place);
  void index_entries(Row row);
  void substitute(Row target, std::size_t place, Row source);
  void normalise(Row row);
  void weigh(Row row);

  Context& context_;
  MemoryAccount memory_;
  IndexVector<Row, Head> heads_;
  ListPool<Row, Entry> entries_;
  ListPool<Column, Occurrence> occurrences_;
  ListPool<Column, Summand> definitions_;
  IndexVector<Column, Row> rows_;
  std::size_t entry_count_ = 0;
  std::size_t spilled_bytes_ = 0;

  // Where each column stands in the row being substituted; valid only if that entry names the column.
  IndexVector<Column, std::uint32_t> source_places_;
  std::vector<std::uint8_t> merged_;
};

}  // namespace ctlfo::core::lia
