// ---- Start
import { icons, redraw, start } from '#kit'
import { html } from '#synctool'
import { homeView } from './home-view.js'
import { followAddress, openWorkout } from './navigation.js'
import { restView, resumeRest } from './rest-timer.js'
import { store, updateLog } from './store.js'
import { workoutView } from './workout-view.js'

Object.assign(icons, {
  barbell: 'M2.5 12H5M19 12h2.5M9 12h6M5 7h4v10H5zM15 7h4v10h-4z',
  play: 'M8 5.5v13l10-6.5z',
  repeat: 'M4 11V9a3 3 0 0 1 3-3h12l-3-3M20 13v2a3 3 0 0 1-3 3H5l3 3',
  timer: 'M4.5 13.5a7.5 7.5 0 1 0 15 0 7.5 7.5 0 1 0-15 0M12 9.5v4l2.5 1.5M9.5 2.5h5',
  trophy: 'M7 4h10v6a5 5 0 0 1-10 0zM7 6H3.5c0 3 1 5 3.5 5M17 6h3.5c0 3-1 5-3.5 5M12 15v5M8 20h8',
})

start(store, (state) => {
  updateLog(state)
  const workout = openWorkout()
  return html`${workout ? workoutView(workout) : homeView()}${restView()}`
})
addEventListener('popstate', followAddress)
resumeRest()
// The minutes of a running workout go on without an edit.
setInterval(() => openWorkout()?.active && redraw(), 15_000)
