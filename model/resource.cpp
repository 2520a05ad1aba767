#include "model/resource.hpp"

#include <algorithm>

namespace ifcplan {

WorkTime Assignment::work_within(WorkTime duration) const {
  if (work) return *work;
  if (pieces.empty()) return duration.times(units);
  WorkTime sum;
  for (const WorkPiece& piece : pieces) {
    sum += std::clamp(duration - piece.offset, WorkTime{}, piece.length).times(piece.units);
  }
  return sum;
}

void Assignment::fit_pieces(WorkTime duration) {
  if (pieces.empty()) return;
  const WorkTime shift =
      std::clamp(pieces.back().offset + pieces.back().length - duration, WorkTime{}, pieces[0].offset);
  for (WorkPiece& piece : pieces) piece.offset -= shift;
}

}  // namespace ifcplan
