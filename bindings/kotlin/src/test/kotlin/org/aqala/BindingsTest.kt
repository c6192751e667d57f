package org.aqala

import org.aqala.core.Acceptance
import org.aqala.core.AqalaException
import org.aqala.core.Basis
import org.aqala.core.Completion
import org.aqala.core.Fix
import org.aqala.core.GpsFix
import org.aqala.core.Language
import org.aqala.core.Method
import org.aqala.core.Mode
import org.aqala.core.Need
import org.aqala.core.Position
import org.aqala.core.Progress
import org.aqala.core.RankQuery
import org.aqala.core.ReportDraft
import org.aqala.core.RequestDraft
import org.aqala.core.Role
import org.aqala.core.Shape
import org.aqala.core.Status
import org.aqala.core.SuspendReason
import org.aqala.core.Suspension
import org.aqala.core.SyncOptions
import org.aqala.core.SyncReport
import org.aqala.core.Update
import org.aqala.core.WorkProgress
import java.awt.image.BufferedImage
import java.io.ByteArrayOutputStream
import java.util.concurrent.LinkedBlockingQueue
import java.util.concurrent.TimeUnit
import javax.imageio.ImageIO
import kotlin.concurrent.thread
import kotlin.test.AfterTest
import kotlin.test.Test
import kotlin.test.assertContains
import kotlin.test.assertEquals
import kotlin.test.assertFailsWith
import kotlin.test.assertFalse
import kotlin.test.assertNotNull
import kotlin.test.assertTrue

class BindingsTest {
    private val incident = Incident()
    private val victim = incident.join(Role.VICTIM)
    private val rescuer = incident.join(Role.RESCUER)
    private val hurt = RequestDraft(listOf(Need(2, 8)), Fix(Incident.DOOR), people = 3, contact = "۰۹۱۱ ۲۳۴")

    @AfterTest
    fun stop() = incident.close()

    @Test
    fun `a request made offline gets a rescuer to the door`() {
        val updates = LinkedBlockingQueue<Update>()
        val subscription = victim.subscribe(collecting(updates))
        assertTrue(updates.next().snapshot)

        fun victimSees(progress: Progress) {
            generateSequence { updates.next() }.first { it.requests.lastOrNull()?.progress == progress }
        }

        val id = victim.ask(hurt).id
        victimSees(Progress.SAVED)
        sync(victim, rescuer)
        victimSees(Progress.DELIVERED)

        val offer = rescuer.rank(RankQuery(Incident.BASE, method = Method.CONE, language = Language.ENGLISH)).single()
        assertEquals(id, offer.id)
        val direct = rescuer.route(Incident.BASE, offer.position, Mode.FOOT, Language.ENGLISH)
        assertEquals(Basis.STREETS, direct.basis)
        assertContains(direct.steps.first().text, "Mill Road")
        assertEquals("۰۹۱۱ ۲۳۴", rescuer.accept(id, Acceptance()).contact)
        sync(rescuer, victim)
        victimSees(Progress.ACCEPTED)
        assertEquals(Status.OPEN, rescuer.suspendMission(id, Suspension(reason = SuspendReason.NO_WAY_THROUGH)).status)

        val reporter = incident.join(Role.REPORTER)
        val flood = ReportDraft(31, 120, Shape.Circle(Incident.MILL_ROAD, 30.0), photos = listOf(png(400), png(300)))
        val photos = reporter.sendReport(flood).photos
        sync(reporter, rescuer)
        assertEquals(listOf(400, 300), photos.map { ImageIO.read(rescuer.photo(it.id).inputStream()).width })

        val guidance = rescuer.guide(Incident.BASE, offer.position, Mode.FOOT, Language.ENGLISH)
        assertTrue(guidance.metresLeft > 3 * direct.metres)
        val onTheWay = rescuer.advance(guidance, GpsFix(Position(37.0, 54.0002), 5.0, 0.0, null, null))
        assertTrue(onTheWay.metresLeft < guidance.metresLeft)

        rescuer.accept(id, Acceptance())
        rescuer.complete(id, Completion())
        sync(rescuer, victim)
        victimSees(Progress.DONE)
        subscription.cancel()
    }

    @Test
    fun `bad input raises an error that names the cause`() {
        val tooGrave = hurt.copy(needs = listOf(Need(2, 11)))
        assertContains(assertFailsWith<AqalaException.Invalid> { victim.ask(tooGrave) }.reason, "severity")
        val nowhere = hurt.copy(fix = Fix(Position(Double.NaN, 0.0)))
        assertContains(assertFailsWith<AqalaException.Invalid> { victim.ask(nowhere) }.reason, "latitude")
        assertContains(assertFailsWith<AqalaException.Invalid> { victim.request("not an id") }.reason, "hexadecimal")
        assertEquals(0, victim.status().changes)
        assertFailsWith<AqalaException.NotAllowed> { victim.accept(victim.ask(hurt).id, Acceptance()) }
    }

    @Test
    fun `work reports progress, survives a failing listener and can be cancelled`() {
        lateinit var work: Work
        work =
            Work(
                object : ProgressListener {
                    override fun onProgress(progress: WorkProgress) {
                        work.cancel()
                        error("a fault in the app")
                    }
                },
            )
        victim.ask(hurt)
        assertFailsWith<AqalaException.Cancelled> { victim.sync(SyncOptions(), work) }
        victim.pause()
        assertEquals(1, victim.sync(SyncOptions(), null).sent)
    }

    @Test
    fun `phones meet with no relay, over a stream of small packets or a hotspot`() {
        val id = victim.ask(hurt).id
        val calling = victim.call(SyncOptions())
        val answering = rescuer.answer()

        fun Link.stepInPackets(bytes: ByteArray): ByteArray {
            val packets = bytes.toList().chunked(20)
            return packets.flatMap { step(it.toByteArray()).toList() }.toByteArray()
        }

        var bytes = calling.step(byteArrayOf())
        while (!calling.isFinished()) bytes = calling.stepInPackets(answering.stepInPackets(bytes))
        assertEquals(Progress.CARRIED, victim.request(id).progress)

        rescuer.accept(id, Acceptance())
        rescuer.serve("127.0.0.1:0").use { victim.sync(SyncOptions(url = it.url()), null) }
        assertEquals(Progress.ACCEPTED, victim.request(id).progress)
    }

    @Test
    fun `a connected rescuer is pushed new requests`() {
        val reports = LinkedBlockingQueue<SyncReport>()
        val listener =
            object : SyncListener {
                override fun onSynced(report: SyncReport) = reports.put(report)

                override fun onFailure(reason: String) = System.err.println(reason)
            }
        val work = Work()
        val live = thread { rescuer.stayInSync(SyncOptions(), work, listener) }
        reports.next()
        val id = victim.ask(hurt).id
        sync(victim)
        assertEquals(1, reports.next().received)
        assertTrue(rescuer.request(id).critical)
        work.cancel()
        live.join(30_000)
        assertFalse(live.isAlive)
    }

    private fun sync(vararg devices: Device) = devices.forEach { assertTrue(it.sync(SyncOptions(), null).complete) }

    private fun <T : Any> LinkedBlockingQueue<T>.next(): T = assertNotNull(poll(30, TimeUnit.SECONDS))

    private fun collecting(updates: LinkedBlockingQueue<Update>): UpdateListener =
        object : UpdateListener {
            override fun onUpdate(update: Update) = updates.put(update)
        }

    private fun png(width: Int): ByteArray {
        val bytes = ByteArrayOutputStream()
        ImageIO.write(BufferedImage(width, 200, BufferedImage.TYPE_INT_RGB), "png", bytes)
        return bytes.toByteArray()
    }
}
