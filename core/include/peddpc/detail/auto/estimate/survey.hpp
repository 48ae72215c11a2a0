// Keeps the record of a start, has it searched a few trials a sample, and says what it shows:
// whether the outputs have answered, with which process models, and which stride suits them.
//
// An output has answered once its best model is far likelier than any that points another way.
#pragma once

#include <cstdint>

#include "peddpc/detail/auto/estimate/search.hpp"

namespace peddpc::detail {

/// What the last round of the search showed. The numbers are stored in snapshots.
enum class Finding : std::uint8_t {
  none,     ///< Too few of the outputs have answered, or the finding has been taken.
  doubt,    ///< They had, but now the inputs could as well work another way.
  ringing,  ///< One swings by itself, which lags cannot describe.
  model,
};

template <class T>
class Survey {
 public:
  /// `weights` is the matrix of the outputs' weights. One with none need not answer.
  constexpr Survey(Bank<T>& kept, Bank<T>& scratch, const AutoSizes& sizes, const T* scales,
                   const T* weights)
      : sizes_(sizes),
        weights_(weights),
        record_(kept, sizes, scales),
        search_(kept, scratch, sizes, record_),
        noise_(kept.take_packed(sizes.outputs)) {}

  void clear();
  /// As the record's own.
  Quality add(const T* sample, bool good);
  void skip(int samples);
  void move_level(int channel, T amount) { record_.move_level(channel, amount); }
  /// Nothing in the record has moved.
  [[nodiscard]] bool quiet() const;
  /// Starts again if the record is full and quiet, so that it stays fine-grained.
  void drop_if_quiet();

  /// Goes on with the search, for as many trials as this effort allows.
  void search(int effort);
  [[nodiscard]] bool idle() const { return search_.idle(); }

  [[nodiscard]] Finding finding() const { return finding_; }
  /// There is no other model until the record has grown by a part.
  void take_finding();
  /// The length of the record at which the outputs first answered, or 0.
  [[nodiscard]] int answered() const { return answered_; }
  /// Whether every input has moved some output that has answered.
  [[nodiscard]] bool knows_all_inputs() const { return known_inputs() == sizes_.inputs; }
  /// The record is still fine enough to show the models' dynamics.
  [[nodiscard]] bool resolved() const;
  /// The stride for data that could be learned from without one. It is 0 unless the models have
  /// been borne out: they fit closely, to a record that is fine enough to show their dynamics and
  /// has gone on since the first answer. An unstable plant's seldom are.
  [[nodiscard]] int sure_stride() const;
  /// The stride that suits the models, and the least at which the order covers their dead time.
  [[nodiscard]] int stride(bool for_ramps = false) const;
  [[nodiscard]] int least_stride() const;
  /// Until the latest input shows in the slowest output, in samples.
  [[nodiscard]] T dead_time() const;

  [[nodiscard]] const Record<T>& record() const { return record_; }
  [[nodiscard]] bool answers(int output) const;
  [[nodiscard]] ProcessModel<T> model(int output) const { return search_.best(output); }
  /// What the model of an output that answers misses, noise apart, as a part of its range.
  [[nodiscard]] T miss(int output) const;
  /// The variance of one reading. It is the least since the first answer, since a coarse record's
  /// misses pass for noise.
  [[nodiscard]] T noise(int output) const { return noise_[output]; }

  template <class Archive>
  constexpr void transfer(Archive& archive) {
    record_.transfer(archive);
    search_.transfer(archive);
    archive.choice(finding_, Finding::model);
    for (int* length : {&answered_, &taken_, &rang_}) archive.integer(*length, 0, record_.length());
    archive.reals(noise_, sizes_.outputs);
  }

 private:
  [[nodiscard]] bool counts(int output) const {
    return weights_[output * (sizes_.outputs + 1)] > 0;
  }
  [[nodiscard]] T evidence(int output) const;
  [[nodiscard]] int ringing_output() const;
  [[nodiscard]] int known_inputs() const;
  void forget();
  [[nodiscard]] Finding conclude();

  const AutoSizes& sizes_;
  const T* weights_;
  Record<T> record_;
  Search<T> search_;
  T* noise_;
  Finding finding_ = Finding::none;
  // Lengths of the record, or 0.
  int answered_ = 0;
  int taken_ = 0;  ///< When a finding was last taken.
  int rang_ = 0;   ///< Since when a spring has been the best model.
};

}  // namespace peddpc::detail
