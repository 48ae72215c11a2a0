// Every constant that shapes what the auto method does once it has a predictor, with its unit and
// its reason. Those of the start are in start_constants.hpp.
//
// A size in scales is a part of `input_scale` or `output_scale`. A tick is one stride of samples.
#pragma once

namespace peddpc::detail {

// ---- The history

/// No plant moves by this many scales in a tick, and float can still square it.
template <class T>
constexpr T kLargestChange = static_cast<T>(1e4);
/// A tail that has faded to this is dropped, before it becomes a subnormal number, which is slow.
template <class T>
constexpr T kFaded = static_cast<T>(1e-15);

// ---- The predictor

/// The energy that a regressor has before any data. Of the many predictors that fit noise-free
/// data, it picks the one with the smallest coefficients.
template <class T>
constexpr T kRidge = static_cast<T>(1e-6);
/// Likewise for an output. It is also the least variance that counts as unexplained.
template <class T>
constexpr T kLeastResidual = static_cast<T>(1e-10);
/// What an input explains, over what chance would, is an F statistic. Chance passes this, and what
/// is added to it for few columns, in about one of 100,000 tries.
template <class T>
constexpr T kClearAnswer = static_cast<T>(2.3);
/// The least energy of an input's moves that the past must leave unexplained, by itself and as a
/// part.
template <class T>
constexpr T kLeastFresh = static_cast<T>(1e-4);

// ---- The noise

/// A residual of this part of the scale is no surprise, however quiet the sensor.
template <class T>
constexpr T kHarmless = static_cast<T>(1e-3);
/// For a plant that moves little in a tick, it must also be below this part of a usual change.
template <class T>
constexpr T kHarmlessShare = static_cast<T>(0.1);
/// A sensor is quiet if its variance is this many times smaller than that of a harmless residual.
template <class T>
constexpr T kQuiet = static_cast<T>(8);
/// The median of the square of a standard normal variable.
template <class T>
constexpr T kMedianSquare = static_cast<T>(0.455);
/// The variance changes by this part a tick.
template <class T>
constexpr T kNoiseStep = static_cast<T>(0.01);
/// A scale is believed once the output has ranged over this part of it.
template <class T>
constexpr T kCredibleRange = static_cast<T>(0.2);

// ---- The gains

/// The variance that a unit of surprise adds to a gain of 1, and the most that it may have.
template <class T>
constexpr T kGainDoubt = static_cast<T>(5e-3);
template <class T>
constexpr T kMostGainDoubt = static_cast<T>(0.3);
/// The part of a change that all inputs are expected to share.
template <class T>
constexpr T kSharedChange = static_cast<T>(0.7);
/// An input is lost once its gain is down to this part of the one last trusted.
template <class T>
constexpr T kLostShare = static_cast<T>(0.2);
/// The range of a gain's size. Beyond it, the predictor has to learn the rest.
template <class T>
constexpr T kLeastGain = static_cast<T>(0.1);
template <class T>
constexpr T kMostGain = static_cast<T>(10);

// ---- The learner

/// A residual is an outlier beyond this many standard deviations, and beyond this part of the
/// scale.
template <class T>
constexpr T kOutlier = static_cast<T>(8);
template <class T>
constexpr T kLeastOutlier = static_cast<T>(0.04);
/// The columns for each regressor that a first model needs.
constexpr int kEnoughColumns = 2;
/// The surprise follows the squared residuals by this part a tick. None counts for more than the
/// ceiling, so that it has to last to be large.
template <class T>
constexpr T kSurpriseRate = static_cast<T>(0.1);
template <class T>
constexpr T kResidualCeiling = static_cast<T>(25);
template <class T>
constexpr T kSurprised = static_cast<T>(2);
/// A quicker mean follows them by this part, with a ceiling that only keeps it finite.
template <class T>
constexpr T kLargestResidual = static_cast<T>(1e9);
template <class T>
constexpr T kRecentRate = static_cast<T>(0.2);

// A column's news is its leverage over that of the average column so far.
/// Below this it is dull. Once there are plenty of columns for each regressor, it has to do better.
template <class T>
constexpr T kDull = static_cast<T>(0.3);
template <class T>
constexpr T kPlenty = static_cast<T>(20);
template <class T>
constexpr T kDullAmongPlenty = static_cast<T>(2);
/// From this news of the inputs on, a surprise is taken for a changed plant.
template <class T>
constexpr T kInformative = static_cast<T>(3);

/// The part of the data that a unit of surprise forgets in a tick, and the most that is.
template <class T>
constexpr T kForgetting = static_cast<T>(0.05);
template <class T>
constexpr T kMostForgetting = static_cast<T>(0.3);
/// The columns for each regressor that forgetting leaves.
template <class T>
constexpr T kLeastMemory = static_cast<T>(0.05);
/// A load step surprises until it has left the past. For that long, no more than this is forgotten,
/// and only while the innovation is this many times what is wanted. So loads alone never cause
/// probing.
template <class T>
constexpr T kEarlyForgetting = static_cast<T>(0.05);
template <class T>
constexpr T kSpare = static_cast<T>(1.1);
/// A column whose squared residual is beyond this has only the weight that brings it down to this.
template <class T>
constexpr T kLargeResidual = static_cast<T>(16);
/// Data without noise leaves some coefficients free, and one load step would set them at will. So
/// each is held as firmly as by this many columns of the noise that the sensor lacks.
template <class T>
constexpr T kFirmness = static_cast<T>(3e4);
/// The columns for each regressor that are remembered while probes go unanswered.
template <class T>
constexpr T kProbingMemory = static_cast<T>(10);

/// A residual beyond this part of the scale is too gross for a plant. Before there is a prediction,
/// no smaller change is an outlier.
template <class T>
constexpr T kGross = static_cast<T>(0.25);
/// A move may have this many times its effect, or have it on another tick, if the plant has
/// changed. It may in any case move an output by as many scales as it has itself.
template <class T>
constexpr T kMistimed = static_cast<T>(3);
/// With this many columns for each regressor and no surprise, one more hardly moves the
/// coefficients.
template <class T>
constexpr T kSettled = static_cast<T>(3);
/// The range of ε, in scales. Within it, ε follows the size of the moves that the model came from.
template <class T>
constexpr T kLeastEpsilon = static_cast<T>(0.01);
template <class T>
constexpr T kMostEpsilon = static_cast<T>(0.1);
/// Excitation is short while the innovation is below this many ε.
template <class T>
constexpr T kExcitationLevel = static_cast<T>(4);

// ---- Learning from a recording

/// Each pass leaves out the readings that the last one shows to be outliers, which shows up smaller
/// ones. It also starts from the last one's coefficients, which takes out the bias of the ridge.
constexpr int kPasses = 4;
/// The part of the ridge that those later passes keep. Float needs it all, against its rounding.
template <class T>
constexpr T kLaterRidge = sizeof(T) == sizeof(double) ? static_cast<T>(0.01) : T{1};
/// Chance explains this much in fewer than one of 100,000 recordings.
template <class T>
constexpr T kClearFeedthrough = static_cast<T>(20);

// ---- The regulator

/// How much dearer a move gets, for the cost that the doubt about its effect would bring. Above 1,
/// since the later effects are in doubt too.
template <class T>
constexpr T kCaution = static_cast<T>(3);
/// What a change of the dynamics leaves of the cost. With more outputs than inputs, the cost of an
/// error that no input can mend grows with each step, and would drown the rest in rounding.
template <class T>
constexpr T kCostKept = static_cast<T>(0.999);
/// The noise is not believed to cost a tick more than this many times its own square, plus this
/// much. Beyond that, each tick counts for this part of the one before.
template <class T>
constexpr T kMostAmplification = static_cast<T>(100);
template <class T>
constexpr T kMostNoiseCost = static_cast<T>(0.01);
template <class T>
constexpr T kDiscount = static_cast<T>(0.97);
/// A step that changes the cost by less than this part is the last.
template <class T>
constexpr T kSettledChange = static_cast<T>(1e-3);
/// With a stride of its own choice, a sensor whose noise is above this many scales a sample makes
/// moves dearer by its variance. Otherwise the faster it is read, the more the input would chase
/// it.
template <class T>
constexpr T kCalmNoise = static_cast<T>(0.006);
/// What a move weight has above this does not grow so: it is calm already.
template <class T>
constexpr T kCalmWeight = static_cast<T>(0.1);

// ---- The plan

/// Passing a limit on an output costs this many times as much as the same error of the output with
/// the largest weight. Much more would let the sensor's noise throw the input about at the limit.
template <class T>
constexpr T kLimitWeight = static_cast<T>(1000);

// ---- The stall watch

/// An error that grows by this many scales against the heading, over more than this many ticks, is
/// running away.
template <class T>
constexpr T kRunaway = static_cast<T>(0.1);
constexpr int kRunawayTicks = 4;

// ---- The probes

// The size of the pulses, in scales: the first, the least, the most, and that once unanswered.
template <class T>
constexpr T kFirstPulse = static_cast<T>(0.05);
template <class T>
constexpr T kLeastPulse = static_cast<T>(0.01);
template <class T>
constexpr T kMostPulse = static_cast<T>(0.5);
template <class T>
constexpr T kIdlePulse = static_cast<T>(0.1);
/// In the ticks of the longest dead time that the order covers, they grow by about e to this power.
template <class T>
constexpr T kPulseGrowth = static_cast<T>(0.5);

// Distances of an output from its mean, in scales. Within the first, the pulses may grow. Beyond
// the second, they shrink. Beyond the third, they do so even if they are not known to be the cause.
template <class T>
constexpr T kNear = static_cast<T>(0.06);
template <class T>
constexpr T kFar = static_cast<T>(0.15);
template <class T>
constexpr T kTooFar = static_cast<T>(0.6);
/// The distance fades by about e to this power in `order` ticks.
template <class T>
constexpr T kDistanceFade = static_cast<T>(0.5);

// ---- Between the rooms

/// The most, in scales, that is carried on of a request that the actuator did not meet.
template <class T>
constexpr T kMostCarry = static_cast<T>(0.25);
/// The columns for each regressor from which the regulator has a model to work on.
template <class T>
constexpr T kRoughModel = static_cast<T>(1.25);

/// While larger probes would do no harm, it waits for an answer this many times clearer than it
/// must.
template <class T>
constexpr T kGoodAnswer = static_cast<T>(4);
/// The input that a new start goes back to is the mean over this many times `order` + 1 ticks.
constexpr int kHomeMemory = 8;
/// An input has stayed on its bound after this many ticks.
constexpr int kParked = 3;
/// How far a stalled input is moved off its bound, and the least change of the error that counts.
template <class T>
constexpr T kTestStep = static_cast<T>(0.3);
template <class T>
constexpr T kLeastProgress = static_cast<T>(0.01);
/// A change of this many standard deviations is not noise.
template <class T>
constexpr T kClearOfNoise = static_cast<T>(4);

}  // namespace peddpc::detail
