// Every constant that shapes what the auto method does once it has a predictor, with its unit and
// its reason. Those of the start are in start_constants.hpp.
//
// A size in scales is a part of `input_scale` or `output_scale`. A tick is one stride of samples.
#pragma once

namespace peddpc::detail {

// ---- What keeps the arithmetic sound

/// No plant moves by this many scales in a tick, and float can still square it.
template <class T>
constexpr T kLargestChange = static_cast<T>(1e4);
/// What has faded to this is dropped, before it becomes a subnormal number, which is slow.
template <class T>
constexpr T kFaded = static_cast<T>(1e-15);
/// The energy that a regressor has before any data, and the least that counts as unexplained of an
/// output. Of the many predictors that fit noise-free data, the first picks the smallest.
template <class T>
constexpr T kRidge = static_cast<T>(1e-6);
template <class T>
constexpr T kLeastResidual = static_cast<T>(1e-10);
/// A part that makes no difference, for floors that keep a number from collapsing.
template <class T>
constexpr T kNegligible = static_cast<T>(1.0 / 1024);

// ---- Noise and surprise

/// This many standard deviations are not noise. Its square is the same for an energy.
template <class T>
constexpr T kClearOfNoise = static_cast<T>(4);
template <class T>
constexpr T kClearSquare = kClearOfNoise<T>* kClearOfNoise<T>;
/// No sensor is taken to be quieter than this many scales.
template <class T>
constexpr T kHarmless = static_cast<T>(0.003);
/// A change of less than this many scales does not matter, however quiet the sensor.
template <class T>
constexpr T kLeastChange = static_cast<T>(0.01);
/// A scale is believed once the output has ranged over this part of it.
template <class T>
constexpr T kCredibleRange = static_cast<T>(0.2);
/// The part by which a quick mean and a slow one follow each tick. The surprise and spare inputs
/// are quick, and the noise and the evidence on the gains are slow.
template <class T>
constexpr T kQuickRate = static_cast<T>(0.1);
template <class T>
constexpr T kSlowRate = static_cast<T>(0.01);
/// Noise alone gives a surprise above this on about one tick in 100, and hardly ever twice that.
template <class T>
constexpr T kSurprised = static_cast<T>(2);
template <class T>
constexpr T kAlarmed = static_cast<T>(4);

// ---- Wild readings

/// A residual is an outlier beyond this many standard deviations, and beyond this many scales.
template <class T>
constexpr T kOutlier = static_cast<T>(8);
template <class T>
constexpr T kLeastOutlier = static_cast<T>(0.04);
/// Beyond this many scales it is gross. Before there is a prediction, no less is an outlier.
template <class T>
constexpr T kGross = static_cast<T>(0.25);
/// However unsure the prediction is, a residual of this many scales is an outlier.
template <class T>
constexpr T kMostOutlier = static_cast<T>(0.5);
/// A reading that a load of this many input scales could have caused is ignored only once.
template <class T>
constexpr T kLargestLoad = static_cast<T>(0.5);

// ---- Loads and gains

/// The most of a residual that a tick puts down to a load. More makes a loop with a rough model
/// ring.
template <class T>
constexpr T kLoadPart = static_cast<T>(0.2);
/// The share of the residuals that a gain must explain in order to rise, and to fall. A fall makes
/// the feedback stronger, so a mistake is less safe.
template <class T>
constexpr T kRiseShare = static_cast<T>(0.15);
template <class T>
constexpr T kFallShare = static_cast<T>(0.8);
/// An input with less than this part of its effect is dead, or within a dead zone.
template <class T>
constexpr T kLostShare = static_cast<T>(0.2);
/// The largest factor by which a gain changes at once, and in all. The first also bounds a jump of
/// the reading that is like an earlier one.
template <class T>
constexpr T kGainStep = static_cast<T>(2);
template <class T>
constexpr T kMostGain = static_cast<T>(10);

// ---- The predictor

/// A column with less leverage than this tells nothing new. So what can be learned comes to an end.
template <class T>
constexpr T kDull = static_cast<T>(0.01);
/// Columns with less leverage than the first call for no new fit, until theirs add up to the
/// second.
template <class T>
constexpr T kSettledLeverage = static_cast<T>(0.3);
template <class T>
constexpr T kUnfitted = static_cast<T>(2);
/// The columns for each regressor that a first model needs, and up to which rest adds to them.
constexpr int kEnoughColumns = 2;
template <class T>
constexpr T kPlenty = static_cast<T>(50);
/// The most of the data that is forgotten in a tick, times the channels. More of them take longer
/// to learn again.
template <class T>
constexpr T kForgetting = static_cast<T>(0.1);
/// Forgetting leaves each regressor this energy, that of one change of 0.1 scales. A disturbance's
/// have it from the start, so that the noise of a steady one teaches no effect.
template <class T>
constexpr T kFirmness = static_cast<T>(0.01);
/// Data is learned as if it had `kHarmless` more noise, and a level that wandered by this part of
/// that in a tick. A lower order than this has no room to filter that noise.
template <class T>
constexpr T kDrift = static_cast<T>(0.3);
constexpr int kFilterOrder = 8;
/// A sensor with this part of that variance needs no more, which would hide a slow mode.
template <class T>
constexpr T kQuietShare = static_cast<T>(0.125);
/// What an input explains, over what chance would, is an F statistic. Chance passes this, and what
/// is added to it for few columns, in about one of 100,000 tries.
template <class T>
constexpr T kClearAnswer = static_cast<T>(2.3);
/// The least energy of an input's moves that the past must leave unexplained, by itself and as a
/// part.
template <class T>
constexpr T kLeastFresh = static_cast<T>(1e-4);
/// Each pass over a recording leaves out the readings that the last one shows to be outliers, and
/// starts from its coefficients, which takes out the bias of the ridge.
constexpr int kPasses = 4;
/// The ridge of those later passes. Float needs it all, against its rounding.
template <class T>
constexpr T kLaterRidge = sizeof(T) == sizeof(double) ? static_cast<T>(1e-8) : static_cast<T>(1e-6);

// ---- The plan

/// With more outputs than inputs, each tick counts for this part of the one before. The cost of an
/// error that no input can mend would otherwise grow without end, and swamp the rest.
template <class T>
constexpr T kDiscount = static_cast<T>(0.98);
/// With a stride of its own choice, a sensor whose noise is above this many scales a sample makes
/// moves dearer by its variance. Otherwise the faster it is read, the more the input would chase
/// it. What a move weight has above the second number does not grow so: it is calm already.
template <class T>
constexpr T kCalmNoise = static_cast<T>(0.006);
template <class T>
constexpr T kCalmWeight = static_cast<T>(0.1);
/// Passing a limit on an output costs this many times as much as the same error of the output with
/// the largest weight. Much more would let the sensor's noise throw the input about at the limit.
template <class T>
constexpr T kLimitWeight = static_cast<T>(1000);
/// The most, in scales, that is carried on of a request that the actuator did not meet.
template <class T>
constexpr T kMostCarry = static_cast<T>(0.25);
/// An applied input within this many scales of the request may be that request, rounded.
template <class T>
constexpr T kMostRounding = static_cast<T>(0.04);
/// While the innovation is below this many scales, the input keeps `kLeastChange` from the plane.
template <class T>
constexpr T kLeastInnovation = static_cast<T>(0.04);
/// How far a stalled input is moved off its bound, in scales.
template <class T>
constexpr T kTestStep = static_cast<T>(0.3);

// ---- Ramps

/// A setpoint's slope is a mean over this many ticks, which is several times a loop's lag. So what
/// a ramp adds to the answer to a jitter or a quick change is a small part of it.
constexpr int kSlopeTicks = 25;
/// A line that bends by less than this part of its slope in a tick is straight. Its slope counts at
/// once, up to this many scales a tick: if it stops, so gentle a ramp does little harm.
template <class T>
constexpr T kStraight = static_cast<T>(0.08);
template <class T>
constexpr T kGentleSlope = static_cast<T>(0.003);
/// A ramp is expected to go on for this many times as long as it has lasted.
constexpr int kRampOutlook = 2;
/// The trim takes this many of the loop's lags to take out an error, and is at most this many.
template <class T>
constexpr T kTrimLags = static_cast<T>(10);
template <class T>
constexpr T kMostTrim = static_cast<T>(2);

// ---- Inputs with steps

/// Float can count this many steps in an input's range.
template <class T>
constexpr T kMostSteps = static_cast<T>(1 << 20);
/// An input switches when this part of a step is owed. At a half, a relay would switch as often as
/// its hold allows; much more makes the ripple larger.
template <class T>
constexpr T kSwitchAt = static_cast<T>(0.55);
/// A valve rests while the error is within this part of a step's effect, which is a half and a
/// margin for the model, if that is no more than this many scales.
template <class T>
constexpr T kRestingPart = static_cast<T>(0.6);
template <class T>
constexpr T kMostAtRest = static_cast<T>(0.03);
/// With this many steps, the next level is near enough to a pulse of the opening, and a switch
/// between two is no swing.
constexpr int kValveSteps = 20;

}  // namespace peddpc::detail
