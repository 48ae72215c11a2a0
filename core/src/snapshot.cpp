// What each part of the controller puts into a snapshot, in the order of the format. The window is
// stored as runs of samples and replayed, so no snapshot can leave it inconsistent.
#include "peddpc/detail/archive.hpp"
#include "peddpc/detail/column_factor.hpp"
#include "peddpc/detail/engine.hpp"
#include "peddpc/detail/row_factor.hpp"
#include "validation.hpp"
#include "vectors.hpp"

namespace peddpc::detail {
namespace {

/// Raise it when the factors' meaning changes. Older snapshots then restore from their samples.
constexpr int kFactorLayout = 1;

/// Writes values that must not change, or returns whether the ones read are the same.
template <class T>
bool same_reals(Archive<T>& archive, const T* values, int count) {
  bool same = true;
  for (int i = 0; i < count; ++i) {
    T value = values[i];
    archive.reals(&value, 1);
    same = same && value == values[i];
  }
  return same;
}

template <class T>
bool same_integers(Archive<T>& archive, std::initializer_list<int> values) {
  bool same = true;
  for (const int own : values) {
    auto value = static_cast<std::uint32_t>(own);
    archive.word(value);
    same = same && value == static_cast<std::uint32_t>(own);
  }
  return same;
}

/// All that the stored samples depend on.
template <class T>
bool same_shape(Archive<T>& archive, const Sizes& s) {
  return same_integers(archive, {s.inputs, s.outputs, s.disturbances, s.order, s.horizon, s.window,
                                 s.incremental ? 1 : 0});
}

template <class T>
bool same_units(Archive<T>& archive, const Units<T>& units, int channels) {
  const bool scales = same_reals(archive, units.scales(), channels);
  return same_reals(archive, units.offsets(), channels) && scales;
}

template <class T>
void transfer_factor(Archive<T>& archive, TriangularFactor<T>& factor, int size) {
  if (archive.reading()) factor.reset(size);
  const Triangle<T>& triangle = factor.storage();
  archive.reals(triangle.inverse_pivots, size);
  for (int i = 0; i < size; ++i) archive.reals(triangle.row(i) + i + 1, size - i - 1);
}

}  // namespace

template <class T>
Error Engine<T>::restore(const std::uint8_t* bytes, std::size_t count, Recorded when) {
  if (auto error = Archive<T>::check(bytes, count, {sizes_, Snapshot::compact})) return error;
  Archive<T> archive(bytes);
  if (!same_shape(archive, sizes_)) {
    return PEDDPC_REFUSE("snapshot", "is from a controller of another shape");
  }
  if (!same_units(archive, units_, sizes_.channels)) {
    return PEDDPC_REFUSE("snapshot", "is from a controller with other scales or offsets");
  }

  forget(1);
  transfer(archive);
  std::uint32_t tuning = 0;
  archive.word(tuning);
  if (archive.holds({sizes_, Snapshot::exact}) && tuning == fingerprint()) {
    transfer_factors(archive);
  } else {
    learner_.refactor();
  }
  if (when == Recorded::earlier) break_off();
  controlling_ = controlling_ && learner_.window().data().count > 0;
  inputs_.admit(input_);
  return {};
}

template <class T>
void Engine<T>::save(void* bytes, Snapshot kind) {
  Archive<T> archive(static_cast<std::uint8_t*>(bytes), {sizes_, kind});
  same_shape(archive, sizes_);
  same_units(archive, units_, sizes_.channels);
  transfer(archive);
  if (kind == Snapshot::exact) {
    std::uint32_t tuning = fingerprint();
    archive.word(tuning);
    transfer_factors(archive);
  }
  archive.finish();
}

template <class T>
void Engine<T>::transfer(Archive<T>& archive) {
  archive.flag(controlling_);
  archive.flag(has_prediction_);
  archive.reals(sample_, sizes_.channels);
  archive.reals(input_, sizes_.inputs);
  archive.reals(planner_.first_output(), sizes_.outputs);
  primer_.transfer(archive);
  past_.transfer(archive);
  learner_.transfer(archive);
}

template <class T>
void Engine<T>::transfer_factors(Archive<T>& archive) {
  for (int i = 0; i < sizes_.qp_rows; ++i) archive.integer(planner_.guess()[i], kAtUpper, kAtLower);
  learner_.transfer_factors(archive);
}

/// Of all that the factors depend on besides the samples.
template <class T>
std::uint32_t Engine<T>::fingerprint() const {
  const Sizes& s = sizes_;
  const Weights<T>& w = formulation_.weights();
  Archive<T> sum(nullptr, {s, Snapshot::exact});
  same_integers(sum, {kFactorLayout});
  for_each_dimension(
      [&sum](const char*, auto field) { same_integers(sum, {static_cast<int>(field)}); }, s);
  for (const T value : {epsilon_, w.lambda_alpha, w.slack_root, w.terminal_root})
    same_reals(sum, &value, 1);
  for (const T* matrix : {w.input_root, w.move_root}) same_reals(sum, matrix, s.inputs * s.inputs);
  for (const T* matrix : {w.output_root, w.output_to_row})
    same_reals(sum, matrix, s.outputs * s.outputs);
  same_reals(sum, inputs_.region().polytope(), s.input_faces * s.inputs);
  same_reals(sum, limits_.outputs().polytope(), s.output_faces * s.outputs);
  return sum.fingerprint();
}

template <class T>
void Primer<T>::transfer(Archive<T>& archive) {
  auto low = static_cast<std::uint32_t>(state_);
  auto high = static_cast<std::uint32_t>(state_ >> 32U);
  archive.word(low);
  archive.word(high);
  state_ = std::uint64_t{high} << 32U | low;
}

template <class T>
void Past<T>::transfer(Archive<T>& archive) {
  archive.integer(known_, 0, sizes_.past_ticks);
  archive.integer(measured_, 0, known_);
  archive.reals(samples_, sizes_.past_ticks * sizes_.channels);
}

template <class T>
void Learner<T>::transfer(Archive<T>& archive) {
  bool exciting = excitation_.exciting();
  archive.flag(exciting);
  archive.reals(&magnitude_, 1);
  if (archive.reading()) forget(magnitude_ > 0 && usable(1 / magnitude_) ? magnitude_ : 1);
  excitation_.assume(exciting);
  window_.transfer(archive, scaled_);
}

template <class T>
void Learner<T>::transfer_factors(Archive<T>& archive) {
  excitation_.transfer(archive);
  if (sizes_.by_rows) {
    static_cast<RowFactor<T>*>(factor_)->transfer(archive);
  } else {
    static_cast<ColumnFactor<T>*>(factor_)->transfer(archive);
  }
}

/// The runs, oldest first: a length each, and the samples. The last is the present one, even if
/// empty.
template <class T>
void Window<T>::transfer(Archive<T>& archive, T* sample) {
  bool was_full = was_full_;
  int turned_away = turned_away_;
  archive.flag(was_full);
  archive.integer(turned_away, 0, sizes_.window);

  int left = archive.reading() ? capacity_ - 1 : live_samples();
  int place = wrap(head_ - left);
  int empty_slots = capacity_;
  for (int i = sizes_.max_runs - 1; i >= 0; --i) {
    int length = archive.reading() ? 0 : run_length(i, left);
    archive.integer(length, 0, left);
    left -= length;
    empty_slots -= length;
    if (archive.reading()) gap();
    for (; length > 0; --length, place = wrap(place + 1)) {
      gather(place, 1, 0, sizes_.channels, sample);
      archive.reals(sample, sizes_.channels);
      if (!archive.reading()) continue;
      was_full_ = false;  // So that no sample is turned away.
      push(sample);
    }
  }
  for (set_zero(sample, sizes_.channels); empty_slots > 0; --empty_slots) {
    archive.reals(sample, sizes_.channels);
  }
  was_full_ = was_full;
  turned_away_ = turned_away;
}

/// The latest samples, as far back as any column needs them.
template <class T>
int Window<T>::live_samples() const {
  int live = std::min(run_, data_.depth);
  for (const Queue* queue : {&data_, &excitation_}) {
    if (queue->count > 0) live = std::max(live, wrap(head_ - queue->oldest));
  }
  return live;
}

/// The part of a run that is among the `latest` samples. Run 0 is the present one.
template <class T>
int Window<T>::run_length(int age, int latest) const {
  int length = std::min(run_, latest);
  for (int later = length; age > 0; --age, later += length) {
    length = std::min(runs_[wrap(head_ - later - 1)], latest - later);
  }
  return length;
}

template <class T>
void Excitation<T>::transfer(Archive<T>& archive) {
  archive.reals(&ridge_, 1);
  rolling_.transfer(archive, window_.excitation().count);
}

template <class T>
void RollingFactor<T>::transfer(Archive<T>& archive, int count) {
  count_ = count;
  archive.integer(behind_, 0, count);
  transfer_factor(archive, current_, size_);
  if (behind_ > 0) transfer_factor(archive, next_, size_);
}

template <class T>
void RowFactor<T>::transfer(Archive<T>& archive) {
  rolling_.transfer(archive, window_.data().count);
}

template <class T>
void ColumnFactor<T>::transfer(Archive<T>& archive) {
  const int count = window_.data().count;
  transfer_factor(archive, factor_, count);
  for (int i = 0; i < count; ++i) {
    roots_[i] = std::sqrt(factor_.inverse_pivots()[i]);
    archive.reals(entries(i), sizes_.qp_rows);
  }
}

template void Engine<double>::save(void*, Snapshot);
template void Engine<float>::save(void*, Snapshot);
template Error Engine<double>::restore(const std::uint8_t*, std::size_t, Recorded);
template Error Engine<float>::restore(const std::uint8_t*, std::size_t, Recorded);

}  // namespace peddpc::detail
