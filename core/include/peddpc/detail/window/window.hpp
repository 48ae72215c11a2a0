// The samples that the controller learns from, in a ring, and the Hankel matrices over them. A
// column is a stretch of the ring, so no matrix is ever stored.
//
// After a gap the ring goes on with a new run of samples, and no column spans the seam. The old
// columns stay until new ones replace them, so a gap costs nothing that was learned. While the room
// for seams is all taken, a new run must first last a whole window: a flickering sensor would
// otherwise push the good data out.
#pragma once

#include "peddpc/detail/arena.hpp"
#include "peddpc/detail/window/sizes.hpp"

namespace peddpc::detail {

inline constexpr int kNoColumn = -1;

/// What one sample did to a Hankel matrix. A column is named by its first sample's place.
struct Change {
  int entering = kNoColumn;
  int leaving = kNoColumn;  ///< Readable until the next sample.
};

struct Slide {
  Change data;        ///< To the matrix of inputs and outputs that predicts the plant.
  Change excitation;  ///< To the columns of H_L(u) that will survive the next sample.
};

template <class T>
class Window {
 public:
  constexpr Window(Arena<T>& arena, const WindowSizes& sizes)
      : sizes_(sizes),
        capacity_(sizes.ring_capacity),
        samples_(arena.kept.take(ring_start(sizes.channels))),
        runs_(arena.integers.take(capacity_)),
        data_{sizes.depth, sizes.columns},
        excitation_{sizes.excitation_order, sizes.stored_window - sizes.excitation_order} {}

  void clear();
  Slide push(const T* sample);
  /// The next sample does not follow the last.
  void gap();

  /// The columns of the data matrix, and the survivors of H_L(u). See `next`.
  struct Queue {
    int depth;
    int capacity;
    int count = 0;
    int oldest = 0;
  };
  [[nodiscard]] const Queue& data() const { return data_; }
  [[nodiscard]] const Queue& excitation() const { return excitation_; }
  /// The column after one that is not the queue's newest.
  [[nodiscard]] int next(const Queue& queue, int column) const;
  [[nodiscard]] bool full() const { return data_.count == data_.capacity; }

  void read(int column, T* out) const;
  /// The inputs of some ticks, from a column's first sample on.
  void read_inputs(int column, int ticks, T* out) const {
    gather(column, ticks, 0, sizes_.inputs, out);
  }
  /// The column that would start with the last `ticks` samples, if there is no seam among them.
  [[nodiscard]] int latest(int ticks) const {
    return run_ < ticks ? kNoColumn : wrap(head_ - ticks);
  }

  /// out ← Hᵀ·vector, one number a column, oldest first.
  void correlate(const T* vector, T* out) const;
  /// column ← H·weights. `work` holds `depth` numbers.
  void combine(const T* weights, T* work, T* column) const;

  /// `sample` is work space.
  void transfer(Archive<T>& archive, T* sample);

 private:
  /// The ring's start is repeated after its end, so that every column is consecutive in memory. The
  /// inputs' columns in H_L(u) are `order` longer than the others.
  [[nodiscard]] constexpr int ring_start(int channel) const {
    return channel * (capacity_ + sizes_.depth - 1) +
           std::min(channel, sizes_.inputs) * sizes_.order;
  }
  [[nodiscard]] T* ring(int channel) const { return samples_ + ring_start(channel); }
  [[nodiscard]] int live_samples() const;
  [[nodiscard]] int run_length(int age, int latest) const;
  [[nodiscard]] int wrap(int place) const;
  [[nodiscard]] bool has_room(const Queue& queue) const;
  Change advance(Queue& queue) const;
  void gather(int place, int ticks, int first_channel, int channels, T* out) const;
  template <class Visit>
  void for_each_stretch(const Visit& visit) const;

  const WindowSizes& sizes_;
  int capacity_;
  T* samples_;  ///< One ring a channel.
  int* runs_;   ///< For each sample, the length of its run up to there.
  int head_ = 0;
  int run_ = 0;
  int turned_away_ = 0;  ///< Samples of this run for which there was no room.
  bool was_full_ = false;
  Queue data_;
  Queue excitation_;
};

}  // namespace peddpc::detail
