// What each part of the auto method puts into a snapshot, in the order of the format.
// `AutoSizes::archive_size` counts it. What follows from the rest is not stored, and what is read
// is brought within its range.
#include "peddpc/detail/auto/method.hpp"
#include "signals/usable.hpp"
#include "snapshot/parts.hpp"
#include "vectors.hpp"

namespace peddpc::detail {
namespace {

/// Raise it when the regulator's meaning changes. Older snapshots then compute theirs again.
constexpr int kRegulatorLayout = 1;

template <class T>
bool same_auto_shape(Archive<T>& archive, const AutoSizes& s, int stride) {
  return same_integers(archive, {s.inputs, s.outputs, s.disturbances, s.order, stride});
}

}  // namespace

template <class T>
Error AutoMethod<T>::restore(const std::uint8_t* bytes, std::size_t count, Recorded when) {
  if (auto error = Archive<T>::check(bytes, count, sizes_.archive_size(Snapshot::compact))) {
    return error;
  }
  Archive<T> archive(bytes);
  if (!same_auto_shape(archive, sizes_, averager_.stride())) {
    return PEDDPC_REFUSE("snapshot", "is from a controller of another shape or stride");
  }
  if (auto error = restore_scales(archive)) return error;

  start_afresh();
  transfer(archive);
  remodel();
  std::uint32_t tuning = 0;
  archive.word(tuning);
  if (archive.holds(sizes_.archive_size(Snapshot::exact)) && tuning == fingerprint()) {
    transfer_regulator(archive);
  } else if (learner_.ready()) {
    regulate(true);
  }
  if (when == Recorded::earlier) {
    break_off(false);
    if (!learner_.ready()) prober_.restart();
  } else if (learner_.history().started() || averager_.wait() + 1 < averager_.stride()) {
    supervisor_.inputs().anchor(supervisor_.sample());
  }
  return {};
}

/// Scales that followed from the input bounds must not make a snapshot useless once those have
/// moved.
template <class T>
Error AutoMethod<T>::restore_scales(Archive<T>& archive) {
  Units<T>& units = supervisor_.units();
  const int taken = default_scales_ ? sizes_.inputs : 0;
  std::array<T, kMaxChannels> scales;
  archive.reals(scales.data(), taken);
  const auto positive = [](T scale) { return scale > 0 && usable(1 / scale); };
  if (!same_reals(archive, units.scales() + taken, sizes_.channels - taken) ||
      !std::all_of(scales.data(), scales.data() + taken, positive)) {
    return PEDDPC_REFUSE("snapshot", "is from a controller with other scales");
  }
  for (int i = 0; i < taken; ++i) units.set_scale(i, scales[i]);
  return {};
}

template <class T>
void AutoMethod<T>::save(void* bytes, Snapshot kind) {
  Archive<T> archive(static_cast<std::uint8_t*>(bytes), sizes_.archive_size(kind));
  same_auto_shape(archive, sizes_, averager_.stride());
  same_reals(archive, supervisor_.units().scales(), sizes_.channels);
  transfer(archive);
  if (kind == Snapshot::exact) {
    std::uint32_t tuning = fingerprint();
    archive.word(tuning);
    transfer_regulator(archive);
  }
  archive.finish();
}

template <class T>
void AutoMethod<T>::transfer(Archive<T>& archive) {
  bool predicted = foresight_ != Foresight::none;
  archive.flag(predicted);
  if (archive.reading() && predicted) foresight_ = Foresight::next_output;
  transfer_enum(archive, status_, Status::no_response);
  transfer_enum(archive, activity_, Activity::probing);
  archive.integer(stand_ins_, 0, sizes_.lags);
  archive.integer(missed_, 0, sizes_.lags + 1);
  archive.reals(supervisor_.sample(), sizes_.channels);
  archive.reals(supervisor_.input(), sizes_.inputs);
  archive.reals(home_, sizes_.inputs);
  archive.reals(request_, sizes_.inputs);
  archive.reals(expected_, sizes_.outputs);
  averager_.transfer(archive);
  learner_.transfer(archive);
  prober_.transfer(archive);
  stall_.transfer(archive);
  supervisor_.transfer(archive);
}

template <class T>
void AutoMethod<T>::transfer_regulator(Archive<T>& archive) {
  for (int i = 0; i < sizes_.qp_rows; ++i) archive.integer(planner_.guess()[i], kAtUpper, kAtLower);
  regulator_.transfer(archive);
}

/// Of all that the regulator and the working set depend on besides what was learned.
template <class T>
std::uint32_t AutoMethod<T>::fingerprint() const {
  const AutoSizes& s = sizes_;
  Archive<T> sum(nullptr, s.archive_size(Snapshot::exact));
  same_integers(sum, {kRegulatorLayout, s.horizon, s.output_bounds ? 1 : 0, s.rate_limits ? 1 : 0,
                      s.input_faces, s.output_faces});
  same_reals(sum, regulator_.output_weight(), s.outputs * s.outputs);
  same_reals(sum, regulator_.move_weight(), s.inputs * s.inputs);
  return sum.fingerprint();
}

template <class T>
void Averager<T>::transfer(Archive<T>& archive) {
  archive.integer(taken_, 0, stride_ - 1);
  archive.integer(good_, 0, taken_ == 0 ? stride_ : taken_);
  archive.integer(read_, good_, taken_ == 0 ? stride_ : taken_);
  archive.reals(mean_, sizes_.channels);
  archive.reals(sum_, sizes_.channels);
}

template <class T>
void AutoLearner<T>::transfer(Archive<T>& archive) {
  transfer_enum(archive, stage_, Stage::ready);
  archive.integer(surprised_ticks_, 0, sizes_.lags);
  archive.integer(unfitted_, 0, kBatch - 1);
  archive.reals(&epsilon_, 1);
  archive.reals(&surprise_, 1);
  archive.reals(&recent_residual_, 1);
  history_.transfer(archive);
  predictor_.transfer(archive);
  gains_.transfer(archive);
  noise_.transfer(archive);
  screen_.transfer(archive);
  if (archive.reading()) find_weakest();
}

template <class T>
void History<T>::transfer(Archive<T>& archive) {
  archive.integer(age_, 0, sizes_.lags);
  archive.integer(wait_, 0, sizes_.lags + 1);
  archive.reals(levels_, sizes_.channels);
  archive.reals(column_, sizes_.past);
}

template <class T>
void Predictor<T>::transfer(Archive<T>& archive) {
  archive.reals(&count_, 1);
  transfer_factor(archive, factor_, sizes_.column);
  for (int i = 0; i < sizes_.outputs; ++i) archive.reals(coefficients(i), sizes_.regressors);
}

template <class T>
void Gains<T>::transfer(Archive<T>& archive) {
  archive.reals(used_, sizes_.inputs);
  archive.reals(estimates_, sizes_.inputs);
  archive.integer(trouble_, -1, kPatience + 1);
  archive.flag(given_up_);
  archive.reals(trusted_, sizes_.inputs);
  archive.reals(covariance_, sizes_.inputs * sizes_.inputs);
}

template <class T>
void Noise<T>::transfer(Archive<T>& archive) {
  archive.reals(numbers_, kinds * sizes_.outputs);
}

template <class T>
void Prober<T>::transfer(Archive<T>& archive) {
  dice_.transfer(archive);
  archive.integer(ticks_, 0, patience());
  for (int i = 0; i < 2 * sizes_.inputs; ++i) archive.integer(clocks_[i], 0, patience());
  archive.reals(&size_, 1);
  size_ = std::clamp(size_, T{0}, T{1});
  archive.reals(&above_, 1);
  archive.reals(&below_, 1);
  archive.reals(centre_, sizes_.inputs + sizes_.outputs);
  archive.reals(pulses_, sizes_.inputs);
}

template <class T>
void Stall<T>::transfer(Archive<T>& archive) {
  archive.integer(ticks_, 0, 3 * period() - 1);
  archive.integer(contrary_ticks_, 0, sizes_.lags);
  archive.integer(failures_, 0, kMostFailures - 1);
  archive.integer(trial_, 0, period());
  archive.reals(&whole_growth_, 1);
  archive.reals(&growth_, 1);
  archive.reals(&contrary_growth_, 1);
  archive.reals(heading_, sizes_.outputs * sizes_.inputs);
}

template <class T>
void Regulator<T>::transfer(Archive<T>& archive) {
  archive.integer(pending_, 0, kSettlingSteps);
  for (int i = 0; i < sizes_.states; ++i) archive.reals(row(cost_, i), sizes_.states);
  for (int i = 0; i < sizes_.inputs; ++i) archive.reals(row(feedback_, i), sizes_.states);
  archive.reals(root_, sizes_.inputs * sizes_.inputs);
}

template void AutoMethod<double>::save(void*, Snapshot);
template void AutoMethod<float>::save(void*, Snapshot);
template Error AutoMethod<double>::restore(const std::uint8_t*, std::size_t, Recorded);
template Error AutoMethod<float>::restore(const std::uint8_t*, std::size_t, Recorded);

}  // namespace peddpc::detail
