// The auto method, which needs no tuning. Data flows one way, through five rooms:
//
//   sample/    samples → ticks, each with one verdict, and the record of a start
//   estimate/  ticks → the predictor, and the record → process models
//   control/   the predictor and the reference → a plan
//   excite/    the input while there is no model to plan with
//   actuate/   either input → one that the actuators can take now
//
// A sixth, describe/, works only on demand: the predictor → a user's model, and back.
//
// supervisor/engine.hpp says what each call does, and docs/auto-design.md how the whole works.
#pragma once

#include <cstdint>

#include "peddpc/detail/auto/actuate/actuator.hpp"
#include "peddpc/detail/auto/control/tracker.hpp"
#include "peddpc/detail/auto/estimate/batch.hpp"
#include "peddpc/detail/auto/estimate/cause.hpp"
#include "peddpc/detail/auto/estimate/learner.hpp"
#include "peddpc/detail/auto/excite/opening.hpp"
#include "peddpc/detail/auto/excite/prober.hpp"
#include "peddpc/detail/auto/sample/averager.hpp"
#include "peddpc/detail/supervisor/supervisor.hpp"
#include "peddpc/model.hpp"

namespace peddpc::detail {

/// What the method is doing. The numbers are stored in snapshots.
enum class Phase : std::uint8_t {
  opening,   ///< Pulses that head for the setpoint, until the survey has a process model.
  approach,  ///< Control from that model, which the survey goes on improving.
  running,   ///< Control, and learning column by column.
  probing,   ///< Random pulses, for a plant that no process model describes or that did not answer.
  watching,  ///< An operator has had the plant since before there was a model.
  trusting,  ///< Running from a user's model, while the setpoint has not called for a large move.
  checking,  ///< The first such move, in which the survey may replace that model with its own.
};

template <class T>
class AutoMethod {
 public:
  using OwnSizes = AutoSizes;

  constexpr AutoMethod(Arena<T>& arena, const AutoSizes& sizes, Supervisor<T>& supervisor)
      : sizes_(sizes),
        supervisor_(supervisor),
        averager_(arena.kept, sizes),
        actuator_(arena, sizes, supervisor.inputs()),
        sketch_(arena.scratch.take(sizes.sketch())),
        learner_(arena, sizes, supervisor.units().scales()),
        cause_(arena.kept, sizes, supervisor.units().scales()),
        range_(arena, sizes.inputs, supervisor.inputs().region()),
        prober_(arena, sizes, supervisor.units().scales(), range_, supervisor.limits().outputs()),
        tracker_(arena, sizes, supervisor, learner_, actuator_),
        opening_(arena.kept, sizes, supervisor.units().scales(), weights(), range_,
                 supervisor.limits().outputs()),
        survey_(arena.kept, arena.next_part().scratch, sizes, supervisor.units().scales(),
                weights()),
        load_memory_(arena.next_part().scratch.take(sizes.load_numbers)),
        home_(arena.kept.take(sizes.inputs)),
        request_(arena.kept.take(sizes.inputs)),
        expected_(arena.kept.take(sizes.outputs)) {}

  void configure(const BasicSettings<T>& settings);
  void retune(const BasicSettings<T>& settings);
  [[nodiscard]] Error keeps_data(const BasicSettings<T>& settings) const;
  /// It sizes its own probes to fit the bounds.
  [[nodiscard]] static T epsilon() { return 0; }
  [[nodiscard]] Error fits(const RegionView<T>& bounds) const;
  void bounds_changed();
  [[nodiscard]] int reference_ticks() const { return sizes_.horizon * averager_.stride(); }
  void set_reference(MatrixSpan<const T> inputs, MatrixSpan<const T> outputs);
  void manual_changed();
  void skip(int samples);
  void turn(int output, T amount);

  [[nodiscard]] const T* expected() const {
    return foresight_ == Foresight::none ? nullptr : expected_;
  }
  void step(StepReport<T>& report);

  /// Sizes without `load_numbers` need this before each `load`, with room for `Batch::numbers`.
  void lend(T* memory) { load_memory_ = memory; }
  Error load(MatrixSpan<const T> inputs, MatrixSpan<const T> measured, Recorded when);
  [[nodiscard]] constexpr ArchiveSize archive_size(Snapshot kind,
                                                   std::uint32_t version = kSnapshotVersion) {
    ArchiveCounter counter{{Method::automatic, 1, 0, 0, version}};
    Identity identity{};
    transfer_identity(counter, identity);
    transfer(counter);
    transfer_actuator(counter);
    if (kind == Snapshot::exact) transfer_feedback(counter, 0);
    return counter.size;
  }
  void save(void* bytes, Snapshot kind);
  Error restore(const std::uint8_t* bytes, std::size_t count, Recorded when);
  /// Returns false if the last tick made no plan.
  bool predict(MatrixSpan<T> inputs, MatrixSpan<T> outputs);

  [[nodiscard]] BasicModel<T> model(int output, int input) const;
  /// Returns false if there is no model.
  [[nodiscard]] bool step_response(int output, int input, Span<T> values) const;
  Error start_from(ModelList<T> models);

 private:
  /// What a controller must share with a snapshot.
  struct Identity {
    std::array<int, 4> sizes;
    int stride;
    int hold = 1;
    std::array<T, 3 * kMaxChannels> scales;
  };

  [[nodiscard]] constexpr const T* weights() const { return tracker_.regulator().output_weight(); }

  // method.cpp
  void act(Tick<T> tick, StepReport<T>& report);
  void hold();
  void learn(Tick<T>& tick, StepReport<T>& report);
  void follow_learner(bool searching);
  Moves explain_moves(const Tick<T>& tick);
  bool bridge(const Tick<T>& tick);
  Status decide(const Tick<T>& tick, StepReport<T>& report);
  Status open(const Tick<T>& tick, StepReport<T>& report);
  Status probe(const Tick<T>& tick, StepReport<T>& report);
  Status control(const Tick<T>& tick, StepReport<T>& report);
  Status watch_for_stall(StepReport<T>& report);

  // requests.cpp
  void carry_on();
  void limit_request();
  void allow_for_rounding();
  bool held_back(bool ticked);
  void actuate(bool ticked);
  void settle_input();

  // phases.cpp
  [[nodiscard]] bool running() const {
    return phase_ == Phase::running || phase_ == Phase::trusting;
  }
  [[nodiscard]] bool approaching() const {
    return phase_ == Phase::approach || phase_ == Phase::checking;
  }
  [[nodiscard]] bool surveying() const;
  void follow_mode();
  void record(StepReport<T>& report);
  bool take_finding(Tick<T>& tick);
  [[nodiscard]] int next_stride(int wanted) const;
  void take_doubt();
  void begin_check();
  [[nodiscard]] bool replaces_given() const;
  void reopen(int rest);
  bool end_opening(int stride);
  void assume(Tick<T>& tick, int stride);
  void end_approach();
  void begin_probing(int stride, bool unanswered);
  void start_afresh();
  void set_stride(int stride);
  [[nodiscard]] int patience() const;
  [[nodiscard]] std::array<T, kMaxChannels> errors() const;

  // description.cpp
  void scaled_response(int output, int input, Span<T> values) const;
  void write_margins(BasicModel<T>& model) const;
  /// A gain of 1 in scales, in the plant's units.
  [[nodiscard]] T unit(int output, int input) const {
    const T* scales = supervisor_.units().scales();
    return scales[sizes_.inputs + output] / scales[input];
  }

  // user_calls.cpp and snapshot.cpp
  void configure_actuators(const BasicSettings<T>& settings);
  void take_over(int stride);
  void break_off(bool keep_past);
  void resume(Recorded when, const T* own_input);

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
    archive.section(Section::hold, [&] { archive.integer(identity.hold, 1, kMaxStride); });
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
    archive.section(Section::phase, [&] {
      archive.choice(phase_, Phase::checking);
      archive.flag(homeless_);
      archive.integer(arrived_, 0, Record<T>::kLongest);
    });
    archive.section(Section::opening, [&] { opening_.transfer(archive); });
    archive.section(Section::survey, [&] { survey_.transfer(archive); });
    archive.section(Section::evidence, [&] {
      learner_.transfer_evidence(archive);
      cause_.transfer(archive);
    });
    archive.section(Section::course, [&] {
      supervisor_.transfer_course(archive);
      tracker_.transfer_proof(archive);
    });
    archive.section(Section::ramp, [&] { tracker_.target().transfer(archive); });
  }
  /// Only a controller that goes straight on takes this up. Another has its own windows.
  template <class Archive>
  constexpr void transfer_actuator(Archive& archive) {
    archive.section(Section::actuator, [&] {
      archive.integer(ignored_, 0, sizes_.lags);
      actuator_.transfer(archive);
      tracker_.transfer_levels(archive);
    });
  }
  template <class Archive>
  constexpr bool transfer_feedback(Archive& archive, std::uint32_t fingerprint) {
    bool taken = false;
    archive.section(Section::feedback, [&] {
      taken = tracker_.transfer(archive, fingerprint);
      if (taken) learner_.transfer_calm(archive);
    });
    return taken;
  }

  const AutoSizes& sizes_;
  Supervisor<T>& supervisor_;
  Averager<T> averager_;
  Actuator<T> actuator_;
  T* sketch_;  ///< Scratch memory for a description, which that of the dynamics does not overlap.
  AutoLearner<T> learner_;
  Cause<T> cause_;
  PrimingRange<T> range_;
  Prober<T> prober_;
  Tracker<T> tracker_;
  Opening<T> opening_;
  Survey<T> survey_;

  T* load_memory_;
  T* home_;      ///< A slow mean of the input while all was well. A start pulses about it.
  T* request_;   ///< The input that is held over a stride.
  T* expected_;  ///< The outputs' mean over it.
  Phase phase_ = Phase::opening;
  bool homeless_ = true;  ///< The next tick's input becomes the home.
  int arrived_ = 0;  ///< The record's length when the approach first came near the setpoint, or 0.
  int stand_ins_ = 0;  ///< The ticks for which the past will still hold one for a bad sample.
  int missed_ = 0;     ///< The strides that were skipped since the last tick, up to a limit.
  int ignored_ = 0;    ///< The ticks for which an actuator has not followed, up to a limit.
  // Of the last tick, for the samples up to the next.
  Status status_ = Status::priming;
  Activity activity_ = Activity::resting;
  Foresight foresight_ = Foresight::none;
  bool default_scales_ = false;  ///< Of the inputs. A snapshot may then bring its own.
  bool default_stride_ = false;  ///< It is then chosen, or a snapshot brings it.
};

}  // namespace peddpc::detail
