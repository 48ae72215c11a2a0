// The auto method, which needs no tuning. A sample flows one way: averager → learner → dynamics →
// regulator → forecast → QP → input. supervisor/engine.hpp says what each call does, and
// docs/auto-design.md how the whole works.
#pragma once

#include <cstdint>

#include "peddpc/detail/auto/control/tracker.hpp"
#include "peddpc/detail/auto/estimate/batch.hpp"
#include "peddpc/detail/auto/estimate/learner.hpp"
#include "peddpc/detail/auto/excite/prober.hpp"
#include "peddpc/detail/auto/sample/averager.hpp"
#include "peddpc/detail/supervisor/supervisor.hpp"

namespace peddpc::detail {

template <class T>
class AutoMethod {
 public:
  using OwnSizes = AutoSizes;

  constexpr AutoMethod(Arena<T>& arena, const AutoSizes& sizes, Supervisor<T>& supervisor)
      : sizes_(sizes),
        supervisor_(supervisor),
        averager_(arena.kept, sizes),
        learner_(arena.kept, sizes, supervisor.units().scales()),
        prober_(arena, sizes, supervisor.units().scales(), supervisor.inputs().region(),
                supervisor.limits().outputs()),
        tracker_(arena, sizes, supervisor, learner_),
        batch_(arena.next_part().scratch, sizes, supervisor),
        home_(arena.kept.take(sizes.inputs)),
        request_(arena.kept.take(sizes.inputs)),
        expected_(arena.kept.take(sizes.outputs)) {}

  void configure(const BasicSettings<T>& settings);
  void retune(const BasicSettings<T>& settings);
  [[nodiscard]] Error keeps_data(const BasicSettings<T>& settings) const;
  /// It sizes its own probes to fit the bounds.
  [[nodiscard]] static T epsilon() { return 0; }
  [[nodiscard]] int reference_ticks() const { return sizes_.horizon * averager_.stride(); }
  void set_reference(MatrixSpan<const T> inputs, MatrixSpan<const T> outputs);
  void manual_changed();
  void skip(int samples);
  void turn(int output, T amount);

  [[nodiscard]] const T* expected() const {
    return foresight_ == Foresight::none ? nullptr : expected_;
  }
  void step(StepReport<T>& report);

  Error load(MatrixSpan<const T> inputs, MatrixSpan<const T> measured, Recorded when);
  [[nodiscard]] constexpr ArchiveSize archive_size(Snapshot kind,
                                                   std::uint32_t version = kSectionedVersion) {
    ArchiveCounter counter{{Method::automatic, 1, 0, 0, version}};
    Identity identity{};
    transfer_identity(counter, identity);
    transfer(counter);
    if (kind == Snapshot::exact) transfer_feedback(counter, 0);
    return counter.size;
  }
  void save(void* bytes, Snapshot kind);
  Error restore(const std::uint8_t* bytes, std::size_t count, Recorded when);
  /// Returns false if the last tick made no plan.
  bool predict(MatrixSpan<T> inputs, MatrixSpan<T> outputs);

 private:
  /// What a controller must share with a snapshot.
  struct Identity {
    std::array<int, 4> sizes;
    int stride;
    std::array<T, 3 * kMaxChannels> scales;
  };

  void act(Tick<T> tick, StepReport<T>& report);
  void learn(Tick<T>& tick, StepReport<T>& report);
  bool bridge(const Tick<T>& tick);
  Status decide(const Tick<T>& tick, StepReport<T>& report);
  Status probe(const Tick<T>& tick, StepReport<T>& report);
  Status control(const Tick<T>& tick, StepReport<T>& report);
  void carry_on();
  Status watch_for_stall(StepReport<T>& report);
  void start_afresh();
  void break_off(bool keep_past);

  [[nodiscard]] Identity identity() const;
  Error adopt(const Identity& stored);
  [[nodiscard]] std::uint32_t fingerprint() const;

  template <class Archive>
  constexpr void transfer_identity(Archive& archive, Identity& identity) {
    archive.section(Section::shape, [&] {
      archive.integers(identity.sizes.data(), 4, 0, INT32_MAX);
      archive.integer(identity.stride, 0, INT32_MAX);
      archive.reals(identity.scales.data(), sizes_.channels);
    });
  }
  /// What follows from the rest is not stored, and what is read is brought within its range.
  template <class Archive>
  constexpr void transfer(Archive& archive) {
    archive.section(Section::method, [&] {
      bool predicted = foresight_ != Foresight::none;
      archive.flag(predicted);
      if (archive.reading() && predicted) foresight_ = Foresight::next_output;
      archive.choice(status_, Status::no_response);
      archive.choice(activity_, Activity::probing);
      archive.integer(stand_ins_, 0, sizes_.lags);
      archive.integer(missed_, 0, sizes_.lags + 1);
      supervisor_.transfer_signals(archive);
      archive.reals(home_, sizes_.inputs);
      archive.reals(request_, sizes_.inputs);
      archive.reals(expected_, sizes_.outputs);
    });
    archive.section(Section::averager, [&] { averager_.transfer(archive); });
    archive.section(Section::learner, [&] { learner_.transfer(archive); });
    archive.section(Section::prober, [&] { prober_.transfer(archive); });
    archive.section(Section::stall, [&] { tracker_.stall().transfer(archive); });
    archive.section(Section::supervisor, [&] { supervisor_.transfer(archive); });
  }
  template <class Archive>
  constexpr bool transfer_feedback(Archive& archive, std::uint32_t fingerprint) {
    bool taken = false;
    archive.section(Section::feedback, [&] { taken = tracker_.transfer(archive, fingerprint); });
    return taken;
  }

  const AutoSizes& sizes_;
  Supervisor<T>& supervisor_;
  Averager<T> averager_;
  AutoLearner<T> learner_;
  Prober<T> prober_;
  Tracker<T> tracker_;
  Batch<T> batch_;

  T* home_;      ///< A slow mean of the input while all was well. A new start probes about it.
  T* request_;   ///< The input that is held over a stride.
  T* expected_;  ///< The outputs' mean over it.
  int stand_ins_ = 0;  ///< The ticks for which the past will still hold one for a bad sample.
  int missed_ = 0;     ///< The strides that were skipped since the last tick, up to a limit.
  // Of the last tick, for the samples up to the next.
  Status status_ = Status::priming;
  Activity activity_ = Activity::resting;
  Foresight foresight_ = Foresight::none;
  bool default_scales_ = false;  ///< Of the inputs. A snapshot may then bring its own.
  bool default_start_ = false;   ///< A recording may then bring its own.
};

}  // namespace peddpc::detail
