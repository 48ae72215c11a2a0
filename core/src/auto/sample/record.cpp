#include "peddpc/detail/auto/sample/record.hpp"

#include "auto/start_constants.hpp"
#include "vectors.hpp"

namespace peddpc::detail {

template <class T>
void Record<T>::clear() {
  set_zero(means_, kRecordEntries * sizes_.channels);
  set_zero(numbers_, kinds * sizes_.channels);
  merges_ = length_ = gap_ = changes_ = changed_ = 0;
  refresh_ = kLongest;
  suspect_ = leaps_ = false;
}

template <class T>
T Record<T>::scaled(const T* sample, int channel) const {
  const T value = (sample[channel] - at(origin, channel)) / scales_[channel];
  return std::clamp(value, -kLargestChange<T>, kLargestChange<T>);
}

/// Whether some output is far off the line through its last two values.
template <class T>
bool Record<T>::jumps(const T* sample, T least_jump) const {
  for (int i = sizes_.inputs; i < sizes_.inputs + sizes_.outputs; ++i) {
    const T off = scaled(sample, i) - at(last, i) - at(change, i) * static_cast<T>(gap_ + 1);
    if (std::abs(off) > least_jump + kClearOfNoise<T> * at(bend, i)) return true;
  }
  return false;
}

template <class T>
Quality Record<T>::add(const T* sample, bool good) {
  // Many a sensor's first reading is a default, and not a measurement.
  if (good && length_ == 2 && suspect_ && jumps(sample, kGross<T>)) clear();
  if (length_ == 0 && !good) return Quality::missing;
  for (int i = 0; length_ == 0 && i < sizes_.channels; ++i) at(origin, i) = sample[i];

  // The first few readings do not show the noise yet.
  if (good &&
      (suspect_ || !jumps(sample, length_ < kFewestEntries ? kGross<T> : kLeastOutlier<T>))) {
    believe(sample);
    return Quality::measured;
  }
  for (int i = 0; good && i < sizes_.channels; ++i) at(jump, i) = scaled(sample, i);
  for (int i = 0; i < sizes_.inputs; ++i) at(last, i) = scaled(sample, i);
  // A quick plant jumps at each edge of a pulse, which is not worth a word.
  const Quality quality = jumps(sample, kGross<T>) ? Quality::replaced : Quality::measured;
  suspect_ = good;
  skip(1);
  return good ? quality : Quality::missing;
}

/// The last values stand in, until `believe` knows better.
template <class T>
void Record<T>::skip(int samples) {
  if (length_ == 0 || samples > std::max(length_ / 4, kBridged) - gap_) return clear();
  gap_ += samples;
  append(samples);
}

template <class T>
void Record<T>::believe(const T* sample) {
  bool changed = false;
  for (int i = 0; i < sizes_.channels; ++i) {
    const T value = scaled(sample, i);
    const T whole = value - at(last, i);
    const T each = whole / static_cast<T>(gap_ + 1);
    for (int ago = 1; i >= sizes_.inputs && ago <= std::min(gap_, kBridged); ++ago) {
      T rise = whole - each * static_cast<T>(ago);
      // The median of three is the reading that jumped if that was true, and otherwise a neighbour.
      if (suspect_ && ago == 1) {
        rise = std::clamp(at(jump, i) - at(last, i), std::min(whole, T{0}), std::max(whole, T{0}));
      }
      means_[i * kRecordEntries + ((length_ - ago) >> merges_)] += rise / static_cast<T>(span());
    }
    const T bent = std::abs(each - at(change, i)) - at(bend, i);
    at(bend, i) += bent / static_cast<T>(std::clamp(length_, 1, kRecordEntries));
    if (const T size = std::abs(whole); size > 0) {
      const T step = at(least, i) == 0 ? size : at(least, i);
      at(least, i) = std::min(size, step);
      if (i >= sizes_.inputs && i < sizes_.inputs + sizes_.outputs) {
        changed = true;
        leaps_ = leaps_ || 4 * std::max(size, step) > 5 * std::min(size, step);
      }
    }
    at(change, i) = each;
    at(last, i) = value;
  }
  if (changed) {
    // A change that follows a gap may have come at any time in it.
    if (changes_++ > 0) refresh_ = std::min(refresh_, length_ - changed_);
    changed_ = length_ - gap_;
  }
  gap_ = 0;
  suspect_ = false;
  append(1);
}

/// Takes the last values for some samples. Each round but the last fills an entry.
template <class T>
void Record<T>::append(int count) {
  while (count > 0) {
    const int taken = std::min(count, span() - length_ % span());
    const T part = static_cast<T>(taken) / static_cast<T>(span());
    for (int i = 0; i < sizes_.channels; ++i) {
      means_[i * kRecordEntries + (length_ >> merges_)] += part * at(last, i);
    }
    count -= taken;
    length_ += taken;
    if (length_ == kLongest) return clear();
    if (length_ < kRecordEntries << merges_) continue;
    ++merges_;
    for (T* row = means_; row < means_ + kRecordEntries * sizes_.channels; row += kRecordEntries) {
      for (int k = 0; k < kRecordEntries / 2; ++k) row[k] = (row[2 * k] + row[2 * k + 1]) / 2;
      set_zero(row + kRecordEntries / 2, kRecordEntries / 2);
    }
  }
}

/// A mean over less than a span is taken over a whole one about the same middle, as far as that
/// fits, which draws a line from entry to entry.
template <class T>
T Record<T>::mean(int channel, int ago, int count) const {
  if (ago == 0 && count == 1) return latest(channel);
  const int wider = std::clamp((span() - count) / 2, 0, ago);
  const int end = length_ - ago + wider;
  const int start = end - count - 2 * wider;
  const bool input = channel < sizes_.inputs;
  const T* row = entries(channel);
  const T before = input || length_ < span() ? 0 : row[0];
  T sum = 0;
  for (int first = std::max(start, 0); first < end;) {
    const int entry = first >> merges_;
    const int filled = std::min(span(), length_ - entry * span());
    const int taken = std::min(end, entry * span() + filled) - first;
    sum += (row[entry] * static_cast<T>(span()) / static_cast<T>(filled) - before) *
           static_cast<T>(taken);
    first += taken;
  }
  return before + sum / static_cast<T>(end - start);
}

template <class T>
T Record<T>::range(int channel) const {
  T low = entries(channel)[0];
  T high = low;
  for (int k = 1; k < length_ >> merges_; ++k) {
    low = std::min(low, entries(channel)[k]);
    high = std::max(high, entries(channel)[k]);
  }
  return high - low;
}

template <class T>
int Record<T>::onset(int channel) const {
  const T clear = range(channel) / 8;
  const T* row = entries(channel);
  int k = 0;
  while (k < length_ >> merges_ && std::abs(row[k] - row[0]) < clear) ++k;
  return k * span();
}

template <class T>
int Record<T>::refresh() const {
  if (changes_ < kEnoughChanges) return 0;
  return leaps_ ? std::max(refresh_, 1) : 1;
}

template class Record<double>;
template class Record<float>;

}  // namespace peddpc::detail
