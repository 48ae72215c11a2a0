// Every constant that shapes the auto method's start, with its unit and its reason.
//
// A size in scales is a part of `input_scale` or `output_scale`. Evidence is the logarithm of how
// much likelier one model is than another.
#pragma once

#include "auto/constants.hpp"

namespace peddpc::detail {

// ---- The opening

/// A setpoint is far off from this many scales on, and very far off from this many.
template <class T>
constexpr T kFarOff = static_cast<T>(0.06);
template <class T>
constexpr T kVeryFar = static_cast<T>(0.5);
/// The ticks of the first pulse, and how much longer each is than an unanswered one before it. Four
/// pulses and their rests make up the patience.
constexpr int kFirstLength = 48;
constexpr int kLengthGrowth = 4;
constexpr int kOpeningPatience = 8160;
/// Pulses that keep being cut short get longer rests, up to this many times their own length. A
/// steady rhythm would leave a dead time, and so the sign, in doubt.
constexpr int kLongestRest = 8;
/// With several inputs, the rest after a pulse that did good is this many times shorter than the
/// pulse. Only new edges can tell the inputs apart. So it is while a ramp is getting away.
constexpr int kShortRest = 5;
/// A pulse goes the other way if there is less than this part of the room on its own side.
template <class T>
constexpr T kLittleRoom = static_cast<T>(0.33);

/// A push in scales: the first, the least that it grows to quickly, and the most for a first pulse
/// and for any. Between those it is as large as the error.
template <class T>
constexpr T kFirstPush = static_cast<T>(0.05);
template <class T>
constexpr T kSmallPush = static_cast<T>(0.2);
template <class T>
constexpr T kBoldPush = static_cast<T>(1);
template <class T>
constexpr T kMostPush = static_cast<T>(2);
/// It grows by this factor a tick, or by this part for each tick that the pulse is likely to last,
/// if that is less.
template <class T>
constexpr T kPushGrowth = static_cast<T>(1.6);
template <class T>
constexpr T kHaste = static_cast<T>(0.02);
/// After that it creeps up by this much a tick, with a setpoint that is far off and without.
template <class T>
constexpr T kPushCreep = static_cast<T>(0.04);
template <class T>
constexpr T kSmallCreep = static_cast<T>(0.012);

/// An output has moved once it has gone this many scales, and this many times its roughness.
template <class T>
constexpr T kSeen = static_cast<T>(0.03);
template <class T>
constexpr T kRough = static_cast<T>(2);
/// It is slow if it needs this many times as long again to end the pulse. That is judged only after
/// this many times as long as it took to move, since every answer to a dead time starts slowly.
template <class T>
constexpr T kSlow = static_cast<T>(1.5);
template <class T>
constexpr T kWait = static_cast<T>(1.5);
/// A pulse ends once an output has gone this many scales, or this part of the way to its setpoint
/// if that is more, or this part of the way to a limit.
template <class T>
constexpr T kReach = static_cast<T>(0.06);
template <class T>
constexpr T kPartOfWay = static_cast<T>(0.4);
template <class T>
constexpr T kPartOfRoom = static_cast<T>(0.15);

// ---- The probes

/// The size of the pulses, in scales: the first, the most, and that once unanswered.
template <class T>
constexpr T kFirstPulse = static_cast<T>(0.05);
template <class T>
constexpr T kMostPulse = static_cast<T>(0.5);
template <class T>
constexpr T kIdlePulse = static_cast<T>(0.1);
/// In `order` ticks they grow, and an output's distance from its mean fades, by about e to this
/// power. A shorter order than the second number counts as that.
template <class T>
constexpr T kPulseGrowth = static_cast<T>(0.5);
constexpr int kShortestSpan = 8;
/// A pulse turns round once it is this many times as large as a new one could be.
template <class T>
constexpr T kOversize = static_cast<T>(1.125);
/// Distances of an output from its mean, in scales. Within the first, the pulses may grow. Beyond
/// the second, they shrink. Beyond the third, they do so even if they are not known to be the
/// cause.
template <class T>
constexpr T kNear = static_cast<T>(0.06);
template <class T>
constexpr T kFar = static_cast<T>(0.15);
template <class T>
constexpr T kTooFar = static_cast<T>(0.6);
/// The columns for each regressor from which the regulator has a model to work on, and those that
/// are remembered while probes go unanswered.
template <class T>
constexpr T kRoughModel = static_cast<T>(1.25);
template <class T>
constexpr T kProbingMemory = static_cast<T>(10);
/// Before there is a model, probes' columns get this part of the usual blur. A first model has too
/// few to bear more, and with none it can have an unstable mode that the plant has not.
template <class T>
constexpr T kProbingBlur = static_cast<T>(0.3);
/// While larger probes would do no harm, it waits for an answer this many times clearer than it
/// must.
template <class T>
constexpr T kGoodAnswer = static_cast<T>(4);

// ---- The record

/// The samples that a line bridges. A gap that is longer still may have a quarter of the record.
constexpr int kBridged = 16;
/// The changes of the readings that show how often the sensor is refreshed.
constexpr int kEnoughChanges = 4;

// ---- The fit of a process model

/// The entries that it takes, and how many of them its own numbers use up.
constexpr int kFewestEntries = 7;
template <class T>
constexpr T kSpentEntries = static_cast<T>(5);
/// No fit counts as better than one with residuals of this many scales, once the output has moved.
template <class T>
constexpr T kLeastNoise = static_cast<T>(0.002);
/// Keeps a column of zeros from being divided by.
template <class T>
constexpr T kLeastEnergy = static_cast<T>(1e-12);
/// The second lag is seldom far from rest at the start, so its free mode has this ridge.
template <class T>
constexpr T kModeRidge = static_cast<T>(0.05);
/// A gain is kept if it explains this many times the variance of a residual.
template <class T>
constexpr T kClearGain = static_cast<T>(4);
/// What a dead time costs in evidence, for each factor of e by which it exceeds the second lag. A
/// long one can put a pulse's effect wherever the output happens to bend.
template <class T>
constexpr T kDelayPrior = static_cast<T>(1);

// ---- The search

/// The range of a lag: from this many samples to this many times the record's length.
template <class T>
constexpr T kShortestLag = static_cast<T>(0.05);
template <class T>
constexpr T kLongestLag = static_cast<T>(8);
/// The most correlation of neighbouring residuals. Near 1 it stands for a load that wanders.
template <class T>
constexpr T kMostColour = static_cast<T>(0.97);
/// The range of a spring's damping ratio. With more, two lags do as well.
template <class T>
constexpr T kLeastDamping = static_cast<T>(0.01);
template <class T>
constexpr T kMostDamping = static_cast<T>(0.25);
/// The record must hold this much of its period, in radians.
template <class T>
constexpr T kLeastAngle = static_cast<T>(5);
/// The finest change of a model is this many times smaller than the largest.
template <class T>
constexpr T kFinestChange = static_cast<T>(16);
/// Two models point the same way if the cosine between their gains is above this.
template <class T>
constexpr T kAlike = static_cast<T>(0.5);
/// The rounds on the same entries, after which it waits for more.
constexpr int kRounds = 4;
/// The work of a fit for each of its entries and pairs of columns, and the entries that it costs
/// besides. A unit of effort is the entries of the predictor's factor, and this many more.
constexpr int kFitWork = 3;
constexpr int kFitOverhead = 16;
constexpr int kTickOverhead = 1000;
/// The effort that makes a step no dearer than one of control can be: in the opening, between two
/// ticks, and beside a plan.
constexpr int kOpeningEffort = 8;
constexpr int kIdleEffort = 7;
constexpr int kBesideEffort = 4;

// ---- The verdict

/// An output has answered with this much evidence, if it has ranged over this many scales.
template <class T>
constexpr T kEvidence = static_cast<T>(10);
template <class T>
constexpr T kMoved = static_cast<T>(0.025);
/// After this many samples less will do, since the scale may be far too large.
template <class T>
constexpr T kMovedWithin = static_cast<T>(256);
/// The search must have gone this many rounds without finding that the inputs work another way.
constexpr int kSteadyRounds = 3;
/// A model that misses this part of the output's range does not replace the first one. The search
/// has probably not caught up with the record.
template <class T>
constexpr T kMostBias = static_cast<T>(0.12);
/// Below this much evidence, an answer is in doubt again.
template <class T>
constexpr T kDoubtful = static_cast<T>(4);
/// It rings once a spring has had this much evidence over any lags, for this many radians.
template <class T>
constexpr T kRingEvidence = static_cast<T>(9);
template <class T>
constexpr T kRingAngle = static_cast<T>(2.5);
/// This much is about as good as lags.
template <class T>
constexpr T kRingTie = static_cast<T>(-2);
/// There is a new finding each time that the record has grown by one part in this many.
constexpr int kRefit = 32;
/// A model is sure if it misses no more than this part, and resolved if its times add up to this
/// many entries.
template <class T>
constexpr T kSureBias = static_cast<T>(0.04);
template <class T>
constexpr T kResolved = static_cast<T>(3);
/// While nothing is urgent, or an output has a limit, the record goes on until it is this many
/// times as long as it was at the first answer.
constexpr int kMature = 2;

// ---- The stride

/// The second lag and the dead time together take this many ticks, and the dead time at most this
/// part of the order.
template <class T>
constexpr T kQuickTicks = static_cast<T>(6);
template <class T>
constexpr T kDelayShare = static_cast<T>(0.5);
/// A stride may in any case be this part of the first lag, unless one scale of input then moves the
/// output in it by more than this many scales, and clearly more than the noise. On a ramp the
/// limit is `kHarmless`, since each of its corners costs a few ticks of its slope.
template <class T>
constexpr T kLagShare = static_cast<T>(0.05);
template <class T>
constexpr T kMostInStride = static_cast<T>(0.012);
/// A tick is this part of a spring's period over 2π.
template <class T>
constexpr T kRingShare = static_cast<T>(0.33);
/// For probes that follow pulses too short for the record, one of its entries makes this many
/// ticks.
constexpr int kProbesInSpan = 8;
/// The stride in use stays until it is off by this factor.
template <class T>
constexpr T kRestride = static_cast<T>(1.33);
/// While it watches or loads, a predictor with no stride may already show a plant to be quick. A
/// scale of input must then move no output by more than this many scales in a stride.
template <class T>
constexpr T kQuickestTick = static_cast<T>(0.1);
/// And a stride below this gains less than it costs.
constexpr int kWorthwhile = 3;
/// A stride leaves a recording this many columns for each regressor.
constexpr int kLoadedColumns = 3;

// ---- From a process model to the predictor

/// The observer's poles are this part of those that fade by about e to this power within the order.
/// Quicker ones would make the loop chatter on a plant with more lags than two.
template <class T>
constexpr T kObserverPole = static_cast<T>(0.9);
template <class T>
constexpr T kObserverRoom = static_cast<T>(5);
/// A gain is taken to be larger by this many times the part of the output's range that the model
/// misses, beyond the usual part, and by at most this part. A plant that a line fits badly is
/// steeper somewhere.
template <class T>
constexpr T kUsualBias = static_cast<T>(0.01);
template <class T>
constexpr T kGainMargin = static_cast<T>(25);
template <class T>
constexpr T kMostMargin = static_cast<T>(1);
/// An input's coefficients are in doubt by this part of the largest, times the number of inputs,
/// since those share the lags. Without a gain, they have this energy.
template <class T>
constexpr T kPriorDoubt = static_cast<T>(0.2);
template <class T>
constexpr T kUnknownEnergy = static_cast<T>(1e-3);
/// The outputs' coefficients are as sure as this many columns would make them.
template <class T>
constexpr T kPriorColumns = static_cast<T>(300);
/// Both are weighed as if the sensor had this much more noise, in scales. A quiet one would
/// otherwise let the first few columns overturn the model.
template <class T>
constexpr T kPriorFloor = static_cast<T>(0.001);
/// It all counts as this many columns for each regressor.
template <class T>
constexpr T kPriorFullness = static_cast<T>(3);
/// The first feedback looks this many ticks beyond the dead time, and counts the error there this
/// often.
constexpr int kLookAhead = 6;
template <class T>
constexpr T kPrimedTicks = static_cast<T>(4);

// ---- The approach

/// It aims at this part of the way to the setpoint, since the model has not seen the rest.
template <class T>
constexpr T kAim = static_cast<T>(0.45);
/// It has arrived within this many scales, and ends when the record is this many times as long as
/// then.
template <class T>
constexpr T kArrived = static_cast<T>(0.1);
constexpr int kStay = 2;
/// It lasts until the record is between these many times as long as at the first answer.
constexpr int kShortestApproach = 4;
constexpr int kLongestApproach = 30;
/// If the answer falls into doubt while the record is at most this many times as long as at first,
/// the opening goes on, after a rest of one part in this many of the record.
constexpr int kLateDoubt = 6;
constexpr int kDoubtRest = 5;
/// A user's model stays if the survey has found none within this many ticks.
constexpr int kCheckedTicks = 200;

}  // namespace peddpc::detail
